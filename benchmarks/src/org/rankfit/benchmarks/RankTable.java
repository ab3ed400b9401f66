package org.rankfit.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleBiFunction;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.SystemIdentification;
import org.rankfit.device.Backend;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepRow;
import org.rankfit.sweep.SweepSpec;

/** Prints the tables of docs/rank.md: how often the rank test, tlse and rsc find the true rank, and a higher one. */
public final class RankTable {
    private static final long SEED = 2026;
    private static final List<Estimator> RIVALS = List.of(Estimator.thresholded(), Estimator.rankSelection());

    private final Backend backend;
    private final int trials;

    private record Shape(int n, int dx, int dy, int rank, double sigma) {}

    /** Fits one data set with an estimator. */
    private interface Trial {
        Fit fit(Estimator estimator);
    }

    private RankTable(Backend backend, int trials) {
        this.backend = backend;
        this.trials = trials;
    }

    /** Takes the number of trials for each row, by default 400. */
    public static void main(String[] args) throws IOException {
        try (Backend backend = Backend.auto()) {
            RankTable table = new RankTable(backend, args.length > 0 ? Integer.parseInt(args[0]) : 400);
            table.printSweeps();
            table.printOtherRows();
        }
    }

    private void printSweeps() throws IOException {
        Map<String, DoubleBinaryOperator> noises = new LinkedHashMap<>();
        noises.put("white", (i, j) -> i == j ? 1 : 0);
        noises.put("correlated", (i, j) -> Math.pow(0.9, Math.abs(i - j)));
        noises.put("common", (i, j) -> i == j ? 1 : 0.8);
        noises.put("unequal", (i, j) -> i == j ? Math.pow(4, i % 3) / 7 : 0);
        System.out.println("| n × dx × dy | rank | σ | noise | test | `tlse` | `rsc` |\n|---|---|---|---|---|---|---|");
        for (Shape shape : List.of(
                new Shape(2000, 20, 15, 3, 2),
                new Shape(200, 20, 15, 3, 0.7),
                new Shape(120, 50, 40, 3, 0.4),
                new Shape(60, 20, 200, 3, 0.12),
                new Shape(60, 150, 30, 2, 0.12))) {
            for (Map.Entry<String, DoubleBinaryOperator> noise : noises.entrySet()) {
                SweepSpec spec = SweepSpec.builder()
                        .with("scenario", "regression")
                        .with("n", shape.n)
                        .with("dx", shape.dx)
                        .with("dy", shape.dy)
                        .with("rank", shape.rank)
                        .with("sigma", shape.sigma)
                        .with("decay", 0)
                        .with("covariance", square(shape.dx, (i, j) -> Math.pow(0.8, Math.abs(i - j))))
                        .with("noiseCovariance", square(shape.dy, noise.getValue()))
                        .with("knownSigma", shape.n <= shape.dx)
                        .with("estimators", "tlse", "rsc")
                        .with("rankTest", true)
                        .with("trials", trials)
                        .with("seed", SEED)
                        .build();
                List<SweepRow> rows = Sweep.of(spec).run(backend).rows();
                List<String> cells = new ArrayList<>(List.of(
                        shape.n + " × " + shape.dx + " × " + shape.dy,
                        "" + shape.rank,
                        "" + shape.sigma,
                        noise.getKey()));
                for (int method : new int[] {2, 0, 1}) {
                    cells.add(shares(
                            rows.get(method).exactRankShare(), rows.get(method).excessRankShare()));
                }
                print(cells);
            }
        }
    }

    private void printOtherRows() {
        System.out.println("\n| data | rank | test | warned | `tlse` | `rsc` |\n|---|---|---|---|---|---|");
        ToDoubleBiFunction<Random, double[]> even = (random, x) -> 1;
        row("no signal", 0, (random, rank) -> regression(random, rank, 1, even));
        row("even noise", 2, (random, rank) -> regression(random, rank, 1, even));
        row("heavy tails", 2, (random, rank) -> regression(random, rank, 1, RankTable::studentScale));
        row(
                "noise that grows with a feature",
                2,
                (random, rank) -> regression(random, rank, 1, (r, x) -> Math.abs(x[0])));
        row("each row three times", 2, (random, rank) -> regression(random, rank, 3, even));
        row("stable system", 2, (random, rank) -> system(random, rank, 0.7));
        row("system with unit roots", 2, (random, rank) -> system(random, rank, 1));
        row("system with unit roots", 6, (random, rank) -> system(random, rank, 1));
        row("regression between unrelated random walks", 0, (random, rank) -> walks(random));
    }

    private void row(String name, int rank, BiFunction<Random, Integer, Trial> source) {
        Random random = new Random(SEED);
        double[] exact = new double[1 + RIVALS.size()];
        double[] excess = new double[exact.length];
        double warned = 0;
        for (int t = 0; t < trials; t++) {
            Trial trial = source.apply(random, rank);
            Fit tested = trial.fit(Estimator.leastSquares());
            warned += tested.warnings().stream().anyMatch(text -> text.contains("signal rank")) ? 1.0 / trials : 0;
            for (int m = 0; m < exact.length; m++) {
                int found = m == 0
                        ? tested.signalRank().orElseThrow()
                        : trial.fit(RIVALS.get(m - 1)).rank();
                exact[m] += found == rank ? 1.0 / trials : 0;
                excess[m] += found > rank ? 1.0 / trials : 0;
            }
        }
        print(List.of(
                name,
                "" + rank,
                shares(exact[0], excess[0]),
                String.format(Locale.ROOT, "%.0f", 100 * warned),
                shares(exact[1], excess[1]),
                shares(exact[2], excess[2])));
    }

    /** 300 rows of 10 features and 8 targets, of which the first follow one feature each. */
    private Trial regression(Random random, int rank, int copies, ToDoubleBiFunction<Random, double[]> noiseScale) {
        double[][] x = new double[300][];
        double[][] y = new double[300][];
        for (int i = 0; i < x.length; i++) {
            x[i] = i % copies > 0 ? x[i - 1] : gaussian(random, 10, 1);
            y[i] = i % copies > 0 ? y[i - 1] : gaussian(random, 8, noiseScale.applyAsDouble(random, x[i]));
            for (int k = 0; k < rank && i % copies == 0; k++) {
                y[i][k] += x[i][9 - k];
            }
        }
        return estimator -> Regression.using(estimator)
                .withRankTest(estimator.equals(Estimator.leastSquares()))
                .fit(backend, Matrix.of(x), Matrix.of(y));
    }

    /** 300 instants of 8 states, of which the first have this eigenvalue and the others no memory. Their noise has a common factor. */
    private Trial system(Random random, int rank, double eigenvalue) {
        double[][] states = new double[300][];
        for (int t = 0; t < states.length; t++) {
            double common = 3 * random.nextGaussian();
            states[t] = Arrays.stream(gaussian(random, 8, 1))
                    .map(own -> own + common)
                    .toArray();
            for (int k = 0; k < rank && t > 0; k++) {
                states[t][k] += eigenvalue * states[t - 1][k];
            }
        }
        return estimator -> SystemIdentification.using(estimator)
                .withRankTest(estimator.equals(Estimator.leastSquares()))
                .fit(backend, Matrix.of(states));
    }

    private Trial walks(Random random) {
        Matrix x = walk(random, 10);
        Matrix y = walk(random, 8);
        return estimator -> Regression.using(estimator)
                .withRankTest(estimator.equals(Estimator.leastSquares()))
                .fit(backend, x, y);
    }

    private static Matrix walk(Random random, int columns) {
        double[] values = gaussian(random, 300 * columns, 1);
        for (int i = columns; i < values.length; i++) {
            values[i] += values[i - columns];
        }
        return Matrix.ofRowMajor(300, columns, values);
    }

    /** Turns a Gaussian row into Student's t with 3 degrees of freedom and variance 1. */
    private static double studentScale(Random random, double[] x) {
        double[] terms = gaussian(random, 3, 1);
        return 1 / Math.sqrt(terms[0] * terms[0] + terms[1] * terms[1] + terms[2] * terms[2]);
    }

    private static double[] gaussian(Random random, int count, double scale) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            values[i] = scale * random.nextGaussian();
        }
        return values;
    }

    private static Matrix square(int size, DoubleBinaryOperator entry) {
        double[] values = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                values[i * size + j] = entry.applyAsDouble(i, j);
            }
        }
        return Matrix.ofRowMajor(size, size, values);
    }

    private static String shares(double exact, double excess) {
        return String.format(Locale.ROOT, "%.0f / %.0f", 100 * exact, 100 * excess);
    }

    private static void print(List<String> cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }
}
