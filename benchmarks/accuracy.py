"""The accuracy figures of docs/shrinkage.md, docs/predict.md and docs/systems.md, from the commands with their defaults."""
import argparse
import csv
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from processes import ROOT, print_header, print_row, start_java
from rivals import RIVALS, YARDSTICK
from systems import systems

COLUMNS = ["shrinkage", *RIVALS]
# Under --data. These sets have their rows in a meaningful order, so their folds are blocks.
BLOCKED = ["yeast", "mice", "tecator"]
SERIES = ["macrodata", "fredmd"]


class Rankfit:
    """Runs commands in one JVM, on arrays that it saves in a scratch folder."""

    def __init__(self, folder):
        self.folder = folder
        self.process = start_java("org.rankfit.benchmarks.Commands")

    def attempt(self, *words):
        arguments = []
        for place, word in enumerate(words):
            if isinstance(word, np.ndarray):
                np.save(self.folder / f"{place}.npy", word)
                word = self.folder / f"{place}.npy"
            arguments.append(str(word))
        print(*arguments, sep="\t", file=self.process.stdin, flush=True)
        status, _, messages = self.process.stdout.readline().partition(" ")
        return status == "0", messages

    def run(self, *words):
        succeeded, messages = self.attempt(*words)
        if not succeeded:
            sys.exit(f"rankfit {words[0]} failed: {messages}")

    def model(self, *words):
        self.run(*words, "--out", self.folder / "model.json")
        return json.loads((self.folder / "model.json").read_text())

    def sweep(self, **spec):
        (self.folder / "spec.json").write_text(json.dumps(spec))
        self.run("sweep", self.folder / "spec.json", "--out", self.folder / "sweep", "--overwrite", "--per-trial")
        return [list(csv.DictReader((self.folder / "sweep" / name).open())) for name in ("summary.csv", "trials.csv")]


def read(path):
    return np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)


def geometric_mean(values):
    return np.exp(np.log(values).mean())


def shuffled_folds(count):
    fold = np.random.default_rng(1).permutation(count) % 5
    return [(fold != k, fold == k) for k in range(5)]


def block_folds(count):
    fold = np.arange(count) * 5 // count
    return [(fold != k, fold == k) for k in range(5)]


def later_tenths(count):
    """Each of the last five tenths, after all rows before it."""
    tenth = np.arange(count) * 10 // count
    return [(tenth < k, tenth == k) for k in range(5, 10)]


def held_out(x, y, folds, fit, unit=1):
    """Each column's squared error over the yardstick's. `fit` gives rankfit's model for the rows that it is told."""
    errors = np.zeros(len(COLUMNS))
    for train, test in folds:
        model = fit(train)
        x_mean, y_mean = x[train].mean(axis=0), y[train].mean(axis=0)
        predictions = [x[test] @ np.transpose(model["coefficients"]) + model["intercept"]]
        predictions += [y_mean + (x[test] - x_mean) @ rival(x[train] - x_mean, y[train] - y_mean) for rival in RIVALS.values()]
        errors += [np.square((y[test] - predicted) / unit).sum() for predicted in predictions]
    return errors / errors[COLUMNS.index(YARDSTICK)]


def regression_ratios(rankfit, folder, folds):
    x, y = read(folder / "x.csv"), read(folder / "y.csv")
    return held_out(x, y, folds(len(x)), lambda train: rankfit.model("fit", "--x", x[train], "--y", y[train]))


def figures(values):
    return [f"{value:.3f}" if value < 10 else f"{value:.3g}" for value in values]


def tables(rankfit, places):
    """Held-out error on ordinary tables."""
    collections = {"development, from R": places.packages / "development", "held back, from R": places.packages / "held-back"}
    if places.data:
        collections = {"development, from --data": places.data / "tables"} | collections
    print_header("tables", "", *COLUMNS)
    behind = []
    for title, collection in collections.items():
        folders = sorted(path.parent for path in collection.glob("*/x.csv"))
        if folders:
            ratios = np.array([regression_ratios(rankfit, folder, shuffled_folds) for folder in folders])
            print_row(f"{len(folders)} {title}", "geometric mean", *figures(map(geometric_mean, ratios.T)))
            print_row("", "median", *figures(np.median(ratios, axis=0)))
            print_row("", "worst", *figures(ratios.max(axis=0)))
            behind += [f"{folder.name} {ratio:.2f}" for folder, ratio in zip(folders, ratios[:, 0]) if ratio > 1.1]
    for name in BLOCKED:
        if places.data and (places.data / name).is_dir():
            print_row(name, "", *figures(regression_ratios(rankfit, places.data / name, block_folds)))
    print("\nshrinkage is over 10% behind on:", ", ".join(behind) or "none")


def series(rankfit, places):
    """One-step error in each state's own standard deviations, and the spectral radius of the whole series' fit."""
    files = sorted(places.packages.glob("series/*/states.csv"))
    files += [file for name in SERIES if places.data and (file := places.data / name / "states.csv").exists()]
    print_header("series", *COLUMNS, "radius", "of least squares")
    for file in files:
        states = read(file)
        x, y = states[:-1], states[1:]
        ratios = held_out(x, y, later_tenths(len(x)), lambda train: rankfit.model("identify", "--states", states[: train.sum() + 1]), y.std(axis=0))
        radii = [rankfit.model("identify", "--states", states, *flags)["spectralRadius"] for flags in ((), ("--estimator", "lse"))]
        print_row(file.parent.name, *figures([*ratios, *radii]))


def cell_ratios(summary, key, rivals):
    error = {(row[key], row["estimator"]): float(row["error_mean"]) for row in summary}
    return [error[value, "shrinkage"] / min(error[value, rival] for rival in rivals) for value in {row[key] for row in summary}]


def simulations(rankfit, places):
    """The coefficients' error over that of the best rival in each cell, and how often the rank is exact."""
    rivals = ["lse", "rlse", "tlse", "rsc", "rrr", "ridge", "pls"]
    settings = [dict(rank=10, sigma=0.1), dict(rank=45, sigma=0.4)]
    grids = [dict(setting, scenario="regression", covariance=covariance, decay=[0.1, 0.5, 1, 1.5, 2, 3])
             for setting in settings for covariance in ("identity", "squares")]
    grids.append(dict(settings[0], scenario="system", decay=[0.1, 0.5, 1, 2]))
    rows = {}
    for known in (True, False):
        common = dict(dx=50, n=1000, knownSigma=known, seed=1)
        summaries = [rankfit.sweep(**grid, **common, trials=24, estimators=["shrinkage", *rivals])[0] for grid in grids]
        for title, among in ("the paper's four rivals", rivals[:4]), ("all seven", rivals), ("`ridge`", ["ridge"]):
            ratios = [ratio for summary in summaries for ratio in cell_ratios(summary, "decay", among)]
            rows.setdefault(f"Against {title}: geometric mean, worst cell", []).append(f"{geometric_mean(ratios):.2f}, {max(ratios):.2f}")
        for setting in settings:
            summary, _ = rankfit.sweep(**setting, **common, scenario="alignment", decay=1, trials=4, estimators=["shrinkage", "lse"])
            ratios = cell_ratios(summary, "shift", ["lse"])
            rows.setdefault(f"Alignment at rank {setting['rank']}, against `lse`", []).append(f"{geometric_mean(ratios):.2f}, {max(ratios):.2f}")
        for n, dx, dy, rank in (300, 50, 50, 10), (100, 12, 9, 3), (40, 80, 30, 3):
            _, trials = rankfit.sweep(scenario="regression", n=n, dx=dx, dy=dy, rank=rank, sigma=0.1, decay=0.1, knownSigma=known, trials=400)
            exact = np.mean([float(trial["rank"]) == rank for trial in trials])
            rows.setdefault(f"Exact rank {rank} at {n} x {dx} x {dy}", []).append(f"{exact:.0%}")
    print_header("", "σ given", "σ estimated")
    for title, cells in rows.items():
        print_row(title, *cells)


def coverage(rankfit, x, y, new_x, new_y, flags):
    """The share of each target's new values inside its 90% interval, or None if there is no interval."""
    model, limits = rankfit.folder / "model.json", rankfit.folder / "limits.npy"
    if not (rankfit.attempt("fit", "--x", x, "--y", y, *flags, "--out", model)[0]
            and rankfit.attempt("predict", model, "--x", new_x, "--interval", 0.9, "--out", limits)[0]):
        return None
    columns = np.load(limits)[:, y.shape[1] :]
    return ((columns[:, ::2] < new_y) & (new_y < columns[:, 1::2])).mean(axis=0)


def intervals(rankfit, places):
    """Coverage of 90% intervals: the least and the greatest over targets with noise levels from 0.1 to 2."""
    shapes = [(50, 20), (400, 20), (40, 100)]
    print_header("estimator", *(f"{n} rows, {dx} features" for n, dx in shapes), "held-back tables")
    for name, *more in ["shrinkage"], ["lse"], ["ridge"], ["rrr", "--rank", 2], ["pls", "--rank", 2], ["tlse"]:
        flags, cells = ["--estimator", name, *more], []
        for n, dx in shapes:
            rng, shares = np.random.default_rng(n), []
            for _ in range(30):
                x = rng.standard_normal((n + 500, dx))
                a = rng.standard_normal((dx, 2)) @ rng.standard_normal((2, 6)) / np.sqrt(dx)
                y = x @ a + rng.standard_normal((len(x), 6)) * np.geomspace(0.1, 2, 6)
                shares.append(coverage(rankfit, x[:n], y[:n], x[n:], y[n:], flags))
            cells.append("none" if shares[0] is None else "{:.0%} to {:.0%}".format(*np.sort(np.mean(shares, axis=0))[[0, -1]]))
        shares = []
        for file in sorted(places.packages.glob("held-back/*/x.csv")):
            x, y = read(file), read(file.with_name("y.csv"))
            train, test = shuffled_folds(len(x))[0]
            found = coverage(rankfit, x[train], y[train], x[test], y[test], flags)
            shares += [] if found is None else [found.mean()]
        print_row(f"`{name}`", *cells, f"{np.mean(shares):.0%}" if shares else "no data")


PARTS = {part.__name__: part for part in (simulations, tables, series, intervals, systems)}


def export_packages(folder):
    if not shutil.which("Rscript") or subprocess.run(["Rscript", ROOT / "benchmarks/tables.R", folder]).returncode:
        print("The tables of R's packages are left out. On Debian: apt-get install r-base-core r-cran-ade4 r-cran-cardata"
              " r-cran-mass r-cran-mlbench r-cran-pls r-cran-robustbase r-cran-vegan", file=sys.stderr)


def main():
    parser = argparse.ArgumentParser(prog="benchmarks/run accuracy", description=__doc__)
    parser.add_argument("--data", type=Path, help="a folder with more sets, laid out as docs/shrinkage.md says")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    places = parser.parse_args()
    if unknown := set(places.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(unknown)}")
    if places.data and not places.data.is_dir():
        parser.error(f"{places.data} is not a folder")
    with tempfile.TemporaryDirectory() as scratch:
        places.packages = Path(scratch) / "packages"
        export_packages(places.packages)
        rankfit = Rankfit(Path(scratch))
        for name in places.parts or PARTS:
            PARTS[name](rankfit, places)
        rankfit.process.communicate()


if __name__ == "__main__":
    main()
