package org.rankfit.internal.model;

import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Dense;

/**
 * An eigenvalue λ of a system that is sampled every {@code step} units of time. Its mode goes as exp(s t), with
 * s = ln λ / step.
 */
public record Pole(double real, double imaginary, double step) {
    /** From a row [re, im] for each. */
    public static List<Pole> of(Dense eigenvalues, double step) {
        return IntStream.range(0, eigenvalues.rows())
                .mapToObj(i -> new Pole(eigenvalues.get(i, 0), eigenvalues.get(i, 1), step))
                .toList();
    }

    public double modulus() {
        return Math.hypot(real, imaginary);
    }

    /** Cycles per unit of time, |Im s| / 2π: at most half a cycle a step. */
    public double frequency() {
        return angle() / (2 * Math.PI * step);
    }

    /** The damping ratio −Re s / |s|: 0 on the unit circle, 1 for a plain decay, and negative for a mode that grows. */
    public double damping() {
        double decay = -Math.log(modulus());
        if (decay == 0 || Double.isInfinite(decay)) {
            return decay == 0 ? 0 : 1;
        }
        return decay / Math.hypot(decay, angle());
    }

    /** The time in which the mode falls by the factor e, −1 / Re s: negative if it grows, and infinite if it lasts. */
    public double timeConstant() {
        return step / (0.0 - Math.log(modulus()));
    }

    private double angle() {
        return modulus() == 0 ? 0 : Math.abs(Math.atan2(imaginary, real));
    }
}
