package org.rankfit.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.summary.Schema;

/**
 * Tests whether residuals are correlated with earlier residuals or inputs, by the strongest of all such correlations.
 *
 * <p>Each is judged by Σ p / √Σ p² over its products p, which is standard normal even if the noise level changes with time.
 * The residuals are clipped first, so that a few outliers neither make a correlation nor hide one. The p-value is
 * Bonferroni's, which holds however the correlations depend on each other.
 *
 * @param correlation the strongest, of the residuals as they are
 * @param finding what that one is, as part of a sentence
 */
public record Whiteness(double pValue, double correlation, String finding) {
    /** A warning that nobody asked for must be this rare on white residuals, and point to this much correlation. */
    private static final double CLEAR_LEVEL = 1e-4;

    private static final double CLEAR_CORRELATION = 0.1;

    private static final int LEAST_ROWS = 20;

    /** Enough for a day of hours, or two years of months. */
    private static final int OWN_LAGS = 24;

    private static final int CROSS_LAGS = 2;
    private static final int INPUT_LAGS = 40;

    /** Of more states, so many are tested, evenly spread. */
    private static final int MOST_STATES = 300;

    /** Among more channels, each state is compared with so many others. */
    private static final int MOST_OTHERS = 16;

    /** Three standard deviations of a normal law, in median absolute deviations. */
    private static final double CLIP = 3 / 0.6745;

    public boolean isClearlyCorrelated() {
        return pValue < CLEAR_LEVEL && Math.abs(correlation) >= CLEAR_CORRELATION;
    }

    /**
     * Returns null if there is too little to test.
     *
     * @param ages for each row, how many rows before it are consecutive with it
     * @param tested the states whose residuals are more than rounding error
     */
    static @Nullable Whiteness of(Schema schema, Dense residuals, Dense inputs, int[] ages, int[] tested) {
        if (ages.length < LEAST_ROWS) {
            return null;
        }
        Dense errors = residuals.transpose();
        int count = Math.min(tested.length, MOST_STATES);
        List<Signal> states = IntStream.range(0, count)
                .map(k -> tested[(int) ((long) k * tested.length / count)])
                .mapToObj(i -> Signal.of(schema.targets().get(i), errors.row(i), true))
                .toList();
        double[][] drives = inputs.transpose().toArray();
        List<Signal> driving = IntStream.range(0, drives.length)
                .mapToObj(j -> Signal.of(schema.inputNames().get(j), drives[j], false))
                .toList();
        Search search = new Search(ages);
        for (int i = 0; i < states.size(); i++) {
            for (int k = 0; k < Math.min(states.size(), MOST_OTHERS + 1); k++) {
                search.compare(states.get(i), states.get((i + k) % states.size()), k == 0 ? OWN_LAGS : CROSS_LAGS);
            }
            for (int k = 0; k < Math.min(driving.size(), MOST_OTHERS); k++) {
                search.compare(states.get(i), driving.get((i + k) % driving.size()), INPUT_LAGS);
            }
        }
        return search.result();
    }

    /** A series with mean 0 and norm 1, or zeros: as it is, and clipped if it is a residual. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Signal(String name, boolean residual, double[] plain, double[] clipped) {
        static Signal of(String name, double[] values, boolean residual) {
            double[] plain = standardised(values);
            return new Signal(name, residual, plain, residual ? standardised(clipped(plain)) : plain);
        }

        private static double[] clipped(double[] values) {
            double centre = median(values.clone());
            double[] clipped = new double[values.length];
            Arrays.setAll(clipped, t -> Math.abs(values[t] - centre));
            double limit = CLIP * median(clipped);
            Arrays.setAll(clipped, t -> Math.max(-limit, Math.min(limit, values[t] - centre)));
            return limit > 0 ? clipped : values;
        }

        /** Sorts its argument. */
        private static double median(double[] values) {
            Arrays.sort(values);
            return values[values.length / 2];
        }

        private static double[] standardised(double[] values) {
            double[] centred = new double[values.length];
            Arrays.setAll(centred, t -> values[t] - values[0]);
            double mean = Arrays.stream(centred).sum() / values.length;
            Arrays.setAll(centred, t -> centred[t] - mean);
            double norm = Blocks.norm(centred);
            Arrays.setAll(centred, t -> norm == 0 ? 0 : centred[t] / norm);
            return centred;
        }
    }

    /** The strongest correlation so far. */
    private static final class Search {
        private final List<Stretch> stretches = new ArrayList<>();
        private final int rows;
        private int tests;
        private double strongest;
        private @Nullable Pair found;

        private record Stretch(int first, int end) {}

        private record Pair(Signal later, Signal earlier, int lag) {}

        Search(int[] ages) {
            rows = ages.length;
            for (int end = rows; end > 0; end -= ages[end - 1] + 1) {
                stretches.add(new Stretch(end - 1 - ages[end - 1], end));
            }
        }

        void compare(Signal later, Signal earlier, int lags) {
            for (int lag = 1; lag <= Math.min(lags, rows / 4); lag++) {
                double statistic = statistic(later.clipped, earlier.clipped, lag);
                tests += Double.isNaN(statistic) ? 0 : 1;
                if (statistic > strongest) {
                    strongest = statistic;
                    found = new Pair(later, earlier, lag);
                }
            }
        }

        private double statistic(double[] later, double[] earlier, int lag) {
            double sum = 0;
            double squares = 0;
            for (Stretch stretch : stretches) {
                for (int t = stretch.first + lag; t < stretch.end; t++) {
                    double product = later[t] * earlier[t - lag];
                    sum += product;
                    squares += product * product;
                }
            }
            return Math.abs(sum) / Math.sqrt(squares);
        }

        @Nullable
        Whiteness result() {
            if (found == null) {
                return null;
            }
            double sum = 0;
            double[] squares = new double[2];
            for (Stretch stretch : stretches) {
                for (int t = stretch.first + found.lag; t < stretch.end; t++) {
                    double later = found.later.plain[t];
                    double earlier = found.earlier.plain[t - found.lag];
                    sum += later * earlier;
                    squares[0] += later * later;
                    squares[1] += earlier * earlier;
                }
            }
            double correlation = sum == 0 ? 0 : sum / Math.sqrt(squares[0] * squares[1]);
            String other = (found.earlier.residual ? "those of " : "the input ") + Words.quote(found.earlier.name);
            boolean own = found.earlier.residual && found.earlier.name.equals(found.later.name);
            return new Whiteness(
                    Math.min(1, tests * Erfc.value(strongest / Math.sqrt(2))),
                    correlation,
                    String.format(
                            Locale.ROOT,
                            "those of %s have a correlation of %.2f with %s %s earlier",
                            Words.quote(found.later.name),
                            correlation,
                            own ? "themselves" : other,
                            Words.count(found.lag, "step")));
        }
    }
}
