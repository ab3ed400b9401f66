package org.rankfit.internal.estimate;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.GramAccuracy;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/**
 * The left singular vectors of X in each way to measure the features: as given, and perhaps standardised. A matrix
 * "in the metrics" has q rows for each, in that order.
 *
 * @param bases [U₁ U₂], q rows
 * @param strengths t_i = s_i²/s_1² in the metrics, as a column
 * @param largest s_1 of the first, 1 × 1
 */
record Metrics(Batch bases, Batch strengths, Batch largest) {
    /** Smaller t_i are rounding error of the SVD. */
    private static final double SMALLEST_STRENGTH = 1e-32;

    /** Up to here a second decomposition of R takes milliseconds. */
    private static final int MOST_CHEAP_FEATURES = 256;

    private static final Problem.Part<Metrics> AS_GIVEN = new Problem.Part<>(Metrics.class, problem -> of(problem.r()));

    static Metrics asGiven(Problem problem) {
        return problem.get(AS_GIVEN);
    }

    /** 1/s_min(X), if a large problem has its metric already and that value is accurate there; otherwise null. */
    static @Nullable Batch knownInverseNorm(Problem problem) {
        if (problem.features() <= MOST_CHEAP_FEATURES || !problem.has(AS_GIVEN)) {
            return null;
        }
        Metrics given = asGiven(problem);
        Batch weakest = given.strengths.reduce(Reduction.MIN);
        return Items.any(weakest.above(GramAccuracy.LEAST_KEPT).not())
                ? null
                : weakest.sqrt().times(given.largest).reciprocal();
    }

    /** Both, unless the features of every item are as good as standardised. */
    static Metrics both(Problem problem) {
        Metrics given = asGiven(problem);
        Batch factor = problem.hasOwnFeatures() ? standardised(problem.r()) : problem.standardisedFactor();
        if (factor == null) {
            return given;
        }
        Metrics other = of(factor);
        return new Metrics(given.bases.beside(other.bases), given.strengths.onTopOf(other.strengths), given.largest);
    }

    /** An item that needs no second metric gets its first again, which changes nothing. */
    private static @Nullable Batch standardised(Batch r) {
        Batch norms = r.workspace()
                .keeping(() -> r.reduceColumns(Reduction.SUM_OF_SQUARES).sqrt());
        Batch unlike =
                norms.reduce(Reduction.MAX).above(norms.reduce(Reduction.MIN).times(Problem.UNLIKE_NORMS));
        return Items.any(unlike) ? r.over(norms.where(unlike, r.workspace().scalar(1))) : null;
    }

    private static Metrics of(Batch factor) {
        Workspace workspace = factor.workspace();
        Batch values = workspace.filled(factor.rows(), 1, 0);
        Batch basis = workspace.keeping(() -> {
            Spectrum spectrum = Spectrum.of(factor.transpose());
            values.assign(spectrum.valuesAbove(workspace.scalar(-1)));
            return spectrum.rightVectors(workspace.scalar(factor.rows()));
        });
        Batch largest = values.block(0, 0, 1, 1);
        return new Metrics(basis, values.over(largest).square().max(SMALLEST_STRENGTH), largest);
    }

    /** q. */
    int features() {
        return bases.rows();
    }

    int count() {
        return bases.columns() / features();
    }

    /** One metric's rows of a matrix in the metrics. */
    Batch part(Batch matrix, int metric) {
        return matrix.block(metric * features(), 0, features(), matrix.columns());
    }

    /** A column in the metrics, with each metric's entries over the first of them. */
    Batch relativeToLeading(Batch column) {
        return IntStream.range(0, count())
                .mapToObj(metric -> part(column, metric))
                .map(part -> part.over(part.block(0, 0, 1, 1).max(Double.MIN_NORMAL)))
                .reduce(Batch::onTopOf)
                .orElseThrow();
    }

    /** The sum of each metric's first entry of a column. */
    Batch leadingSum(Batch column) {
        return IntStream.range(0, count())
                .mapToObj(metric -> column.block(metric * features(), 0, 1, 1))
                .reduce(Batch::plus)
                .orElseThrow();
    }

    /** Uᵀ · matrix for each metric. */
    Batch into(Batch matrix) {
        return bases.transposeDot(matrix);
    }

    /** The sum of U · part over the metrics. */
    Batch from(Batch parts) {
        return bases.dot(parts);
    }

    /** The last term of that sum. */
    Batch fromLast(Batch parts) {
        return bases.block(0, (count() - 1) * features(), features(), features())
                .dot(part(parts, count() - 1));
    }

    /** That sum, in every metric. */
    Batch merged(Batch parts) {
        return count() == 1 ? parts : into(from(parts));
    }
}
