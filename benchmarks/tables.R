# Writes public tables and series of R's packages as NAME/x.csv and NAME/y.csv, or NAME/states.csv, under the folder
# that is given. Each package's help page names those who collected its data.
root <- commandArgs(trailingOnly = TRUE)[1]

take <- function(name, package) {
  home <- new.env()
  data(list = name, package = package, envir = home)
  if (exists(name, home, inherits = FALSE)) home[[name]] else as.list(home)
}

write <- function(group, name, file, values) {
  dir.create(file.path(root, group, name), recursive = TRUE, showWarnings = FALSE)
  colnames(values) <- paste0(substr(file, 1, 1), seq_len(ncol(values)))
  write.csv(values, file.path(root, group, name, paste0(file, ".csv")), row.names = FALSE)
}

# Factors become indicators, and incomplete rows are dropped.
pair <- function(name, x, y) {
  x <- as.data.frame(unclass(x))
  y <- as.matrix(as.data.frame(unclass(y)))
  whole <- complete.cases(x, y)
  write(group, name, "x", model.matrix(~., x[whole, , drop = FALSE])[, -1, drop = FALSE])
  write(group, name, "y", y[whole, , drop = FALSE])
}

columns <- function(name, package, targets, unused = c()) {
  table <- as.data.frame(take(name, package))
  pair(tolower(name), table[setdiff(names(table), c(targets, unused))], table[targets])
}

parts <- function(name, package, x, y) pair(name, take(name, package)[[x]], take(name, package)[[y]])
hellinger <- function(counts) sqrt(as.matrix(counts) / pmax(1, rowSums(counts)))
series <- function(name, states) write("series", name, "states", as.matrix(na.omit(as.data.frame(states))))

group <- "development"
columns("Boston", "MASS", c("medv", "nox"))
columns("cement", "MASS", "y")
columns("road", "MASS", "deaths")
columns("birthwt", "MASS", "bwt", "low")
columns("gilgais", "MASS", c("e80", "c80", "pH80"))
columns("waders", "MASS", paste0("S", 1:6))
columns("freeny", "datasets", "y")
columns("quakes", "datasets", c("mag", "stations"))
columns("Prestige", "carData", c("prestige", "income"))
columns("Highway1", "carData", "rate")
columns("Ericksen", "carData", "undercount")
columns("Soils", "carData", c("pH", "N", "Dens", "P", "Ca", "Mg", "K", "Na", "Conduc"), c("Group", "Gp"))
columns("aircraft", "robustbase", "Y")
columns("pulpfiber", "robustbase", paste0("Y", 1:4))
columns("toxicity", "robustbase", "toxicity")
columns("milk", "robustbase", c("X1", "X8"))
parts("gasoline", "pls", "NIR", "octane")
parts("oliveoil", "pls", "chemical", "sensory")
parts("doubs", "ade4", "env", "fish")
parts("trichometeo", "ade4", "meteo", "fau")
pair("mite", take("mite.env", "vegan"), hellinger(take("mite", "vegan")))

group <- "held-back"
columns("stackloss", "datasets", "stack.loss")
columns("USArrests", "datasets", c("Murder", "Rape"))
columns("iris", "datasets", c("Sepal.Length", "Sepal.Width"))
columns("Seatbelts", "datasets", c("DriversKilled", "front", "rear"), "drivers")
columns("hills", "MASS", "time")
columns("Pima.tr", "MASS", c("glu", "bp"))
columns("painters", "MASS", c("Composition", "Expression"))
columns("Anscombe", "carData", "education")
columns("Duncan", "carData", "prestige")
columns("States", "carData", c("SATV", "SATM"))
columns("UN98", "carData", c("tfr", "lifeMale", "lifeFemale", "infantMortality"))
columns("Hartnagel", "carData", c("fconvict", "ftheft", "mconvict", "mtheft"))
columns("Salaries", "carData", "salary")
columns("MplsDemo", "carData", c("poverty", "collegeGrad"), "neighborhood")
columns("Baumann", "carData", paste0("post.test.", 1:3))
columns("coleman", "robustbase", "Y")
columns("alcohol", "robustbase", "logSolubility")
columns("steamUse", "robustbase", "Steam")
columns("wagnerGrowth", "robustbase", "y")
columns("bushfire", "robustbase", c("V1", "V2"))
columns("possumDiv", "robustbase", "Diversity")
columns("Ozone", "mlbench", c("V4", "V13"), c("V2", "V3", "V9"))
columns("Sonar", "mlbench", paste0("V", 41:60), "Class")
columns("Vehicle", "mlbench", c("Comp", "Circ", "Elong", "Holl.Ra"), "Class")
parts("yarn", "pls", "NIR", "density")
parts("mafragh", "ade4", "env", "flo")
parts("jv73", "ade4", "phychi", "poi")
parts("aravo", "ade4", "env", "spe")
pair("olympic", take("olympic", "ade4")$tab[1:6], take("olympic", "ade4")$tab[7:10])
pair("varespec", take("varechem", "vegan"), hellinger(take("varespec", "vegan")))

month <- as.vector(cycle(co2))
year <- floor(as.vector(time(co2)) + 1e-6)
series("co2", cbind(year, month, round(year + (month - 0.5) / 12, 4), as.vector(co2)))
series("eustockmarkets", EuStockMarkets)
series("seatbelts", Seatbelts[, 1:7])
series("longley", longley)
series("freeny", freeny)
series("airquality", airquality)
series("hartnagel", take("Hartnagel", "carData"))
series("bfox", take("Bfox", "carData"))
series("deaths", cbind(mdeaths, fdeaths, as.vector(time(mdeaths))))
