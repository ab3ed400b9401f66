package org.rankfit;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Truncations;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Effort;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/**
 * Drops the small singular values of any matrix, such as noisy measurements or an earlier estimate's {@link
 * Fit#coefficients()}. Those at rounding level are always dropped. Immutable, and safe to share between threads.
 */
public final class Denoising {
    private static final double ROUNDING = 4 * Math.ulp(1.0);

    private final @Nullable Double threshold;
    private final @Nullable Integer rank;
    private final @Nullable Double sigma;
    private final double delta;

    private Denoising(@Nullable Double threshold, @Nullable Integer rank, @Nullable Double sigma, double delta) {
        this.threshold = threshold;
        this.rank = rank;
        this.sigma = sigma;
        this.delta = delta;
    }

    /**
     * Keeps the singular values above a threshold.
     *
     * @param threshold ξ, finite and at least 0
     * @return the settings
     * @throws IllegalArgumentException if it is out of range
     */
    public static Denoising byThreshold(double threshold) {
        return new Denoising(Checks.nonNegative("threshold", threshold), null, null, Settings.DEFAULT_DELTA);
    }

    /**
     * Keeps the largest singular values, which gives the best approximation of that rank.
     *
     * @param rank how many, from 0 to the shorter side of the matrix
     * @return the settings
     * @throws IllegalArgumentException if it is negative
     */
    public static Denoising byRank(int rank) {
        return new Denoising(null, Checks.atLeast("rank", rank, 0), null, Settings.DEFAULT_DELTA);
    }

    /**
     * Keeps what stands out from independent Gaussian noise in each entry. For an m × n matrix the threshold is σ(√m +
     * √n + √(2 log(1/δ))), which the noise's operator norm stays below with probability 1 − δ.
     *
     * @param sigma the noise's standard deviation, finite and at least 0
     * @return the settings, with δ = 0.05
     * @throws IllegalArgumentException if it is out of range
     */
    public static Denoising bySigma(double sigma) {
        return new Denoising(null, null, Checks.nonNegative("sigma", sigma), Settings.DEFAULT_DELTA);
    }

    /**
     * Sets the probability with which the threshold of {@link #bySigma} may fail.
     *
     * @param delta δ, between 0 and 1
     * @return a changed copy
     * @throws IllegalArgumentException if it is out of range, or these settings have no σ
     */
    public Denoising withDelta(double delta) {
        if (sigma == null) {
            throw new IllegalArgumentException("delta has a use only with `bySigma`");
        }
        return new Denoising(threshold, rank, sigma, Checks.probability("delta", delta));
    }

    /**
     * Denoises a matrix.
     *
     * @param backend where the work is done
     * @param matrix of any shape but an empty one
     * @return what is left of it
     * @throws IllegalArgumentException if it is empty, a value is not finite, or the rank exceeds its shorter side
     */
    public Result apply(Backend backend, Matrix matrix) {
        int side = Checks.atLeast("the shorter side of the matrix", Math.min(matrix.rows(), matrix.columns()), 1);
        if (rank != null && rank > side) {
            throw new IllegalArgumentException("rank must be at most " + side + " for a " + matrix.rows() + " x "
                    + matrix.columns() + " matrix, but was " + rank);
        }
        Checks.finite("the matrix", matrix.dense());
        Double cut = thresholdFor(matrix);
        Engine engine = DeviceAccess.engine(backend)
                .chosenFor(Effort.ofEstimate(side, side)
                        .plus(Effort.ofRows(Math.max(matrix.rows(), matrix.columns()), side)));
        try (Workspace workspace = Workspace.open(engine, 1, side)) {
            Batch given = workspace.share(matrix.dense());
            Batch unit = given.map(Unary.ABS).reduce(Reduction.MAX).map(Unary.BINADE);
            Batch scaled = given.over(unit);
            Batch floor = scaled.sumOfSquares()
                    .sqrt()
                    .times(ROUNDING * Math.sqrt(Math.max(matrix.rows(), matrix.columns())))
                    .max(workspace.scalar(cut == null ? 0 : cut).over(unit));
            Estimate kept = Truncations.project(scaled, Spectrum.of(scaled), floor, rank == null ? side : rank);
            Dense result = kept.coefficients().times(unit).download().get(0);
            if (!result.isFinite()) {
                throw new IllegalArgumentException("the matrix could not be decomposed within the range of a double");
            }
            return new Result(new Matrix(result), (int) kept.rank().downloadScalars()[0], cut);
        }
    }

    private @Nullable Double thresholdFor(Matrix matrix) {
        if (sigma == null) {
            return threshold;
        }
        return sigma * (Math.sqrt(matrix.rows()) + Math.sqrt(matrix.columns()) + Math.sqrt(-2 * Math.log(delta)));
    }

    /** A denoised matrix. Immutable. */
    public static final class Result {
        private final Matrix matrix;
        private final int rank;
        private final @Nullable Double threshold;

        private Result(Matrix matrix, int rank, @Nullable Double threshold) {
            this.matrix = matrix;
            this.rank = rank;
            this.threshold = threshold;
        }

        /** {@return the matrix without the dropped singular values, in its old shape} */
        public Matrix matrix() {
            return matrix;
        }

        /** {@return how many singular values were kept} */
        public int rank() {
            return rank;
        }

        /** {@return the threshold that was used, or nothing if a rank was given} */
        public OptionalDouble threshold() {
            return Optionals.ofDouble(threshold);
        }
    }
}
