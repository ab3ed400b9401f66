package org.rankfit.internal.estimate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/**
 * PLS2, as NIPALS and the kernel algorithm give it. Each component's weights are the leading left singular vector of Xᵀ
 * times what the earlier ones leave of Y, and the estimate is least squares on the components.
 */
record PartialLeastSquares() implements Method {
    /** Each component costs an eigenvector, and cross-validation hardly ever wants more. */
    private static final int MOST_COMPARED = 64;

    private static final Problem.Part<Components> COMPONENTS = new Problem.Part<>(Components.class, Components::new);

    @Override
    public String label() {
        return "pls";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        return problem.get(COMPONENTS).first(Math.min(rank, problem.features()));
    }

    @Override
    public RankRole rankRole() {
        return RankRole.COMPONENTS;
    }

    @Override
    public List<Recipe> candidates(Extent extent) {
        return ranksUpTo(Math.min(extent.features(), MOST_COMPARED));
    }

    @Override
    public int relativeCost() {
        return 10;
    }

    /** The components found so far, which all ranks share. Those that an item has no use for are zero. */
    private static final class Components {
        private final Problem problem;
        private final Workspace workspace;
        /** T, orthonormal columns. */
        private final Batch scores;
        /** R⁻¹T. */
        private final Batch rotations;
        /** TᵀW. */
        private final Batch loadings;
        /** W − T TᵀW. */
        private final Batch unexplained;

        private int found;

        Components(Problem problem) {
            this.problem = problem;
            workspace = problem.workspace();
            int features = problem.features();
            scores = workspace.filled(features, features, 0);
            rotations = workspace.filled(features, features, 0);
            unexplained = problem.projected().copy();
            loadings = workspace.filled(features, unexplained.columns(), 0);
        }

        Estimate first(int count) {
            for (; found < count; found++) {
                workspace.scoped(this::addNext);
            }
            Batch kept = loadings.block(0, 0, count, loadings.columns());
            Batch rank = Truncations.count(Spectrum.of(kept).valuesAbove(problem.roundingLevel()));
            // With no components there is nothing to carry a failed item's NaN.
            Batch status = problem.roundingLevel().times(0);
            return new Estimate(leading(rotations, count).dot(kept).plus(status), rank);
        }

        private void addNext() {
            Batch rotation = leadingLeftVector(problem.r().transposeDot(unexplained));
            Batch score = problem.r().dot(rotation);
            Batch earlierScores = leading(scores, found);
            Batch earlierRotations = leading(rotations, found);
            // Gram–Schmidt keeps the scores orthogonal only if it is done twice.
            for (int pass = 0; pass < 2; pass++) {
                Batch overlap = earlierScores.transposeDot(score);
                score = score.minus(earlierScores.dot(overlap));
                rotation = rotation.minus(earlierRotations.dot(overlap));
            }
            Batch length = score.sumOfSquares().sqrt();
            Batch useful = unexplained
                    .sumOfSquares()
                    .sqrt()
                    .above(problem.roundingLevel())
                    .times(length.above(0));
            score = score.over(length).where(useful);
            Batch loading = score.transposeDot(unexplained);
            scores.assign(0, found, score);
            rotations.assign(0, found, rotation.over(length).where(useful));
            loadings.assign(found, 0, loading);
            unexplained.assign(unexplained.minus(score.times(loading)));
        }

        /** Of any length, from the smaller of the two Gram matrices. */
        private Batch leadingLeftVector(Batch matrix) {
            boolean wide = matrix.columns() > matrix.rows();
            Spectrum spectrum = Spectrum.of(wide ? matrix.transpose() : matrix);
            Batch vectors = spectrum.rightVectors(Truncations.count(spectrum.valuesAbove(workspace.scalar(0), 1)));
            // All but the first are zero, and a backend may return none or many.
            Batch vector = vectors.reduceRows(Reduction.SUM);
            return wide ? vector : matrix.dot(vector);
        }

        private static Batch leading(Batch columns, int count) {
            return columns.block(0, 0, columns.rows(), count);
        }
    }
}
