package org.rankfit.internal.rank;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;

/** Looks in some rows' residuals for what the rank test must not meet: rows that share noise, and uneven noise. */
public final class RowChecks {
    /** A weaker correlation, however certain, moves the test's level little. */
    private static final double LEAST_CORRELATION = 0.2;

    /** Roughly the probability with which well-behaved data fails a check. */
    private static final double FALSE_ALARM = 1e-3;

    /** Keeps the logarithm of a residual that happens to be zero in range. */
    private static final double OFFSET = 0.1;

    private final Dense features;

    /** Each column that is not zero has a mean square of 1. */
    private final Dense residuals;

    public RowChecks(Dense features, Dense residuals) {
        this.features = features;
        double root = Math.sqrt(residuals.rows());
        this.residuals = Blocks.timesColumns(
                residuals,
                Arrays.stream(Blocks.columnNorms(residuals))
                        .map(norm -> norm > 0 ? root / norm : 0)
                        .toArray());
    }

    /** For each row, the latest earlier one with the same features, or −1. */
    public static int[] twins(Dense features) {
        Map<DoubleBuffer, Integer> latest = new HashMap<>();
        int[] twins = new int[features.rows()];
        for (int i = 0; i < twins.length; i++) {
            Integer earlier = latest.put(DoubleBuffer.wrap(features.row(i)), i);
            twins[i] = earlier == null ? -1 : earlier;
        }
        return twins;
    }

    /** Whether rows with the same features have like residuals. */
    public boolean twinsShareNoise() {
        return shareNoise(twins(features));
    }

    /** Whether each row's residuals are like those of the row before. */
    public boolean neighboursShareNoise() {
        return shareNoise(IntStream.range(-1, residuals.rows() - 1).toArray());
    }

    /** The feature whose value, or distance from its mean, goes most with the residuals' size, if any clearly does. */
    public OptionalInt featureThatScalesNoise() {
        int count = residuals.rows();
        double[] sizes = IntStream.range(0, count)
                .mapToDouble(i -> Math.log(OFFSET + product(i, i) / residuals.columns()))
                .toArray();
        double strongest = threshold(count, 3 * features.columns());
        OptionalInt found = OptionalInt.empty();
        Dense columns = features.transpose();
        for (int j = 0; j < columns.rows(); j++) {
            double[] values = centred(columns.row(j));
            double[] distances = values.clone();
            Arrays.setAll(distances, i -> Math.abs(values[i]));
            double strength = Math.max(Math.abs(correlation(values, sizes)), correlation(distances, sizes));
            if (strength > strongest) {
                strongest = strength;
                found = OptionalInt.of(j);
            }
        }
        return found;
    }

    private boolean shareNoise(int[] partners) {
        int pairs = 0;
        double shared = 0;
        double squares = 0;
        for (int i = 0; i < partners.length; i++) {
            if (partners[i] >= 0) {
                double product = product(i, partners[i]) / residuals.columns();
                pairs++;
                shared += product;
                squares += product * product;
            }
        }
        // Dividing by the products' own norm keeps a few large residuals from raising the alarm.
        return pairs > 0
                && shared > LEAST_CORRELATION * Math.max(pairs, partners.length / 2.0)
                && shared > deviations(1) * Math.sqrt(squares);
    }

    private double product(int row, int other) {
        double sum = 0;
        for (int j = 0; j < residuals.columns(); j++) {
            sum += residuals.get(row, j) * residuals.get(other, j);
        }
        return sum;
    }

    private static double threshold(int rows, int tries) {
        return Math.max(LEAST_CORRELATION, deviations(tries) / Math.sqrt(rows));
    }

    /** A bound on the largest of this many standard normals. */
    private static double deviations(int tries) {
        return Math.sqrt(2 * Math.log(tries / FALSE_ALARM));
    }

    /** Zero for a constant. */
    private static double correlation(double[] a, double[] b) {
        double[] first = centred(a);
        double[] second = centred(b);
        double norms = Blocks.norm(first) * Blocks.norm(second);
        double sum = 0;
        for (int i = 0; i < first.length; i++) {
            sum += first[i] * second[i];
        }
        return norms > 0 ? sum / norms : 0;
    }

    private static double[] centred(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        double[] centred = values.clone();
        for (int i = 0; i < centred.length; i++) {
            centred[i] -= sum / values.length;
        }
        return centred;
    }
}
