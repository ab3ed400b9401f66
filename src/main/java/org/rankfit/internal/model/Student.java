package org.rankfit.internal.model;

import org.apache.commons.numbers.gamma.InverseErf;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/** Student's t distribution. */
public final class Student {
    /** From here on it equals the normal distribution to eight digits. */
    private static final double MANY_DEGREES = 1e9;

    private Student() {}

    /** The t for which |T| ≤ t has this probability. Infinite degrees of freedom give the normal distribution. */
    public static double halfWidth(double probability, double degrees) {
        double low = Math.sqrt(2) * InverseErf.value(probability);
        if (degrees >= MANY_DEGREES) {
            return low;
        }
        // That of one degree of freedom, the widest.
        double high = Math.tan(Math.PI / 2 * probability);
        for (int step = 0; step < Double.SIZE; step++) {
            double middle = Math.sqrt(low) * Math.sqrt(high);
            double square = middle * middle;
            if (RegularizedBeta.value(square / (square + degrees), 0.5, degrees / 2) < probability) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
