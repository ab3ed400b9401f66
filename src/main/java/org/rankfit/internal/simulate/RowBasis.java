package org.rankfit.internal.simulate;

import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Problem;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;

/** The coordinates in which a trial with a singular X is posed: X = Q diag(s) Vᵀ, where V spans its row space. */
final class RowBasis {
    private final Batch values;
    private final Batch vectors;

    /** From R = diag(s), and V. */
    RowBasis(Batch r, Batch vectors) {
        values = r.diagonal();
        this.vectors = vectors;
    }

    /** See {@link Problem#standardisedFactor}. */
    Batch standardisedFactor() {
        return Decompositions.triangularize(vectors.times(values.transpose()).times(weights()))
                .transpose();
    }

    /** Aᵀ. With Q₂ T = D⁻¹ V, the least standardised coefficients that act as P does are D⁻¹ Q₂ T⁻ᵀ P. */
    Batch expand(Estimate estimate) {
        Batch part = estimate.standardisedPart();
        if (part == null) {
            return vectors.dot(estimate.coefficients());
        }
        Batch weights = weights();
        Batch scaled = vectors.times(weights);
        Batch t = Decompositions.triangularize(scaled);
        Batch standardised = scaled.dot(Decompositions.solve(t, Decompositions.solveTransposed(t, part)))
                .times(weights);
        return vectors.dot(estimate.coefficients().minus(part)).plus(standardised);
    }

    /** D⁻¹ as a column, with zero for a feature that never varies; or ones, if the norms are alike. */
    private Batch weights() {
        Batch norms = vectors.times(values.transpose())
                .reduceRows(Reduction.SUM_OF_SQUARES)
                .sqrt();
        Batch largest = norms.reduce(Reduction.MAX);
        Batch varies = norms.above(largest.times(SummarySampler.DEPENDENT));
        Batch unlike =
                largest.above(norms.where(varies, largest).reduce(Reduction.MIN).times(Problem.UNLIKE_NORMS));
        return norms.reciprocal().where(varies).where(unlike, values.workspace().scalar(1));
    }
}
