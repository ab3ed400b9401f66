package org.rankfit.internal.estimate;

import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Spectrum;

/** Projections on leading singular vectors, such as Âᵀ = Āᵀ V Vᵀ. */
public final class Truncations {
    private Truncations() {}

    /** Returns matrix · V Vᵀ, where V has the spectrum's right vectors whose values exceed the floor, at most {@code limit}. */
    public static Estimate project(Batch matrix, Spectrum spectrum, Batch floor, int limit) {
        return project(matrix, spectrum, count(spectrum.valuesAbove(floor, limit)));
    }

    /** The same for a rank, 1 × 1, that is a {@link #count} of this spectrum's values. */
    static Estimate project(Batch matrix, Spectrum spectrum, Batch rank) {
        return new Estimate(spectrum.project(matrix, rank), rank);
    }

    /** How many of {@link Spectrum#valuesAbove}'s values were kept. */
    public static Batch count(Batch values) {
        return values.above(0).sum();
    }
}
