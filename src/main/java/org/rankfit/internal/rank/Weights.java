package org.rankfit.internal.rank;

import java.util.Arrays;
import org.rankfit.internal.base.Dense;

/** The eigenvalues of a positive semidefinite matrix that are not zero. */
final class Weights {
    /** An eigenvalue of a Gram matrix below this share of the largest has too few digits to use. */
    static final double RESOLUTION = 1e-12;

    private static final int BISECTIONS = 60;

    private final double[] values;
    private final int copies;

    /** Descending values, each of which occurs {@code copies} times. */
    Weights(double[] values, int copies) {
        this.values = values;
        this.copies = copies;
    }

    /** Those of a projection. */
    static Weights ones(int count) {
        return new Weights(new double[] {1}, count);
    }

    /** The first of these descending values that can be told from zero, and at most {@code most}. */
    static Weights of(double[] values, long most) {
        int count = 0;
        while (count < Math.min(most, values.length) && values[count] > RESOLUTION * values[0]) {
            count++;
        }
        return new Weights(Arrays.copyOf(values, count), 1);
    }

    double[] values() {
        return values;
    }

    int copies() {
        return copies;
    }

    int count() {
        return values.length * copies;
    }

    double largest() {
        return values[0];
    }

    /** The ridge filter t / (t + τ) of these values t that adds up to {@code total}; all ones if they are no more. */
    Weights filter(double total) {
        double low = Math.log(RESOLUTION * RESOLUTION * largest());
        double high = Math.log(largest() * count() / total);
        double[] filter = new double[values.length];
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (low + high) / 2;
            double ridge = Math.exp(middle);
            double sum = 0;
            for (int j = 0; j < filter.length; j++) {
                filter[j] = values[j] / (values[j] + ridge);
                sum += copies * filter[j];
            }
            if (sum > total) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return new Weights(filter, copies);
    }

    /** The square roots as a column, which zeros fill up to this length. */
    Dense roots(int length) {
        double[] roots = new double[length];
        Arrays.setAll(roots, i -> i < count() ? Math.sqrt(values[i / copies]) : 0);
        return new Dense(length, 1, roots);
    }
}
