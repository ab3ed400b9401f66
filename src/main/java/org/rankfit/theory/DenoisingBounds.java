package org.rankfit.theory;

import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Checks;

/**
 * Bounds on ‖Â − A‖²_F, where Â keeps only the leading singular values of an estimate Ā = A + Z. They are deterministic
 * and hold for any Z. Below, tail(k) is the sum of the squared singular values of A after the k-th. Immutable.
 */
public final class DenoisingBounds {
    private final SingularValues signal;
    private final SingularValues noise;

    private DenoisingBounds(SingularValues signal, SingularValues noise) {
        this.signal = signal;
        this.noise = noise;
    }

    /**
     * Prepares the bounds for one pair.
     *
     * @param a the true matrix
     * @param estimate Ā, of the same shape
     * @return the bounds
     * @throws IllegalArgumentException if the shapes differ, or a value is not finite
     */
    public static DenoisingBounds of(Matrix a, Matrix estimate) {
        if (a.rows() != estimate.rows() || a.columns() != estimate.columns()) {
            throw new IllegalArgumentException("estimate must be " + a.rows() + " x " + a.columns()
                    + " to match A, but is " + estimate.rows() + " x " + estimate.columns());
        }
        return new DenoisingBounds(
                new SingularValues("A", a.toEjml()),
                new SingularValues("estimate", CommonOps_DDRM.subtract(estimate.toEjml(), a.toEjml(), null)));
    }

    /** {@return ‖Z‖₂, the largest singular value of Ā − A} */
    public double noiseNorm() {
        return noise.largest();
    }

    /**
     * Bounds the error of Π_k(Ā), the best approximation of Ā with rank k.
     *
     * @param k the rank, from 0 to the shorter side of A
     * @return (2√2 ‖Π_k(Z)‖_F + 3 √tail(k))²
     */
    public Bound truncated(int k) {
        SingularValues.requireRank("k", k, 0, signal.count());
        return new Bound(Math.pow(Math.sqrt(8 * noise.head(k)) + 3 * Math.sqrt(signal.tail(k)), 2));
    }

    /**
     * Gives the looser form of {@link #truncated} that needs only ‖Z‖₂.
     *
     * @param k the rank, from 0 to the shorter side of A
     * @return 18 (k ‖Z‖₂² + tail(k))
     */
    public Bound truncatedByNoiseNorm(int k) {
        SingularValues.requireRank("k", k, 0, signal.count());
        return new Bound(18 * (k * noiseNorm() * noiseNorm() + signal.tail(k)));
    }

    /**
     * Bounds the error of Ā without its singular values ≤ ξ. The hypothesis is ξ ≥ 2‖Z‖₂.
     *
     * @param threshold ξ, finite and at least 0
     * @return 18 min (4 k ξ² + tail(k)) over k = 1, …, rank(A)
     */
    public Bound thresholded(double threshold) {
        Checks.nonNegative("threshold", threshold);
        return new Bound(afterThreshold(signal, Math.max(1, signal.rank()), threshold))
                .assuming(threshold >= 2 * noiseNorm(), "The threshold is below twice the noise's operator norm.");
    }

    /**
     * Gives Chatterjee's bound (Lemma 3.5 of Matrix estimation by universal singular value thresholding, 2015) for the
     * threshold (1 + τ)‖Z‖₂.
     *
     * @param tau τ, finite and positive
     * @return ((4 + 2τ) √(2/τ) + √(2 + τ))² ‖Z‖₂ times the nuclear norm of A
     */
    public Bound chatterjee(double tau) {
        Checks.positive("tau", tau);
        double factor = (4 + 2 * tau) * Math.sqrt(2 / tau) + Math.sqrt(2 + tau);
        return new Bound(factor * factor * noiseNorm() * signal.sum());
    }

    static double afterThreshold(SingularValues signal, int rank, double threshold) {
        return 18
                * IntStream.rangeClosed(1, rank)
                        .mapToDouble(k -> 4 * threshold * threshold * k + signal.tail(k))
                        .min()
                        .orElseThrow();
    }
}
