package org.rankfit.internal.seam;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;

/** Optional operations that compute only what is used. Each may decline, and {@link Batch} then takes the long way. */
public interface Shortcuts {
    Shortcuts NONE = new Shortcuts() {};

    /** Writes a + factor · b in one pass, for a 1 × 1 factor, or returns false. */
    default boolean addScaled(Buffer a, Buffer b, Buffer factor, Buffer out) {
        return false;
    }

    /** Inverts a square upper triangular matrix, or returns false. */
    default boolean invert(Buffer r, Buffer out) {
        return false;
    }

    /**
     * Writes a lower and an upper bound on ‖R⁻¹‖₂ in O(d²), as a row, or returns false. A backend offers them only if it
     * reads results back cheaply, as callers branch on them.
     */
    default boolean inverseNormBounds(Buffer r, Buffer out) {
        return false;
    }

    /** Begins the sums of a series at the lags 0 and 1, or returns null. */
    default @Nullable LagSums lagSums(int columns, double[] decays) {
        return null;
    }

    /** What {@link org.rankfit.internal.seam.LagSums} needs from a backend. */
    interface LagSums {
        void add(Buffer rows);

        void write(Buffer squares, Buffer lagged, Buffer last);

        void release();
    }

    /** Finds the largest singular value, or returns false. */
    default boolean spectralNorm(Kernels.Operand a, Buffer out) {
        return false;
    }

    /** Solves the eigenproblem of one finite, real square matrix on the host, or returns null. */
    default @Nullable Eigenpairs eigenpairs(Dense square, boolean vectors) {
        return null;
    }

    /**
     * Complex eigenvalues in any order, with real and imaginary parts in turn.
     *
     * @param values n × 2
     * @param vectors n × 2n, a pair of columns for each value; n × 0 unless asked for
     */
    record Eigenpairs(Dense values, Dense vectors) {}

    /** Begins an SVD whose parts are computed on demand, or returns null. {@code a} outlives the result. */
    default @Nullable PartialSvd partialSvd(Buffer a) {
        return null;
    }

    /** The same for a positive semidefinite matrix, with errors of the order of rounding in its largest value. */
    default @Nullable PartialSvd partialEigen(Buffer symmetric) {
        return null;
    }

    /** Begins sums that grow in place, or returns null. */
    default @Nullable RunningSums runningSums(ProductSums.Plan plan) {
        return null;
    }

    /** Begins sums of rows that the backend takes from the host and centres itself, or returns null. For one item. */
    default @Nullable TrialSums trialSums(GramSums.Plan plan) {
        return null;
    }

    /** Takes a map whose matrices are not empty, to apply it to the host's rows, or returns null. For one item. */
    default @Nullable MappedRows mappedRows(RowMap.Plan plan) {
        return null;
    }

    /** What {@link RowMap} needs from a backend. */
    interface MappedRows {
        void apply(RowBlock in, RowBlock out);

        void release();
    }

    /** The same for rows in a basis: see {@link GramSums#inBasis}. */
    default @Nullable TrialSums trialSums(GramSums.Plan plan, Dense basis) {
        return null;
    }

    /** What {@link GramSums} needs from a backend; its methods say what each does. */
    interface TrialSums {
        void add(Chunk chunk);

        double[] trialDiagonal();

        void keep();

        void write(boolean withTrial, Buffer out);

        void release();
    }

    /** What {@link ProductSums} needs from a backend. */
    interface RunningSums {
        void add(Buffer x, Buffer y);

        /** Writes the part with this index in the plan. */
        void write(int index, Buffer out);

        void release();
    }

    /** What a {@link Spectrum} needs from a backend. */
    interface PartialSvd {
        /** Writes all singular values. Only those above the floor, which is ≥ 0, and among the first {@code limit} need be accurate. */
        void values(Buffer floor, int limit, Buffer out);

        /** Writes all singular values as {@link Spectrum#knownValues} describes, or returns false. */
        default boolean knownValues(Buffer out) {
            return false;
        }

        /** Returns a new buffer with at least the first {@code count} right singular vectors of each item; the rest is finite. */
        Buffer rightVectors(Buffer count);

        /** Returns a new buffer with a V Vᵀ, where V is the first {@code count} of those vectors; or returns null. */
        default @Nullable Buffer project(Buffer a, Buffer count) {
            return null;
        }

        void release();
    }
}
