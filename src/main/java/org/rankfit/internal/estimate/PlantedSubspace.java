package org.rankfit.internal.estimate;

import static org.rankfit.internal.estimate.ThresholdRank.holdsForAll;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;

/**
 * The directions that the paper's threshold keeps, for a simulation in which those of the true A stand far above it.
 * Subspace iteration on G = ĀĀᵀ from the true ones replaces an eigendecomposition. The truth is only a start: the result
 * is checked on G alone, and given up unless it holds for every item.
 */
public final class PlantedSubspace {
    private static final Problem.Part<Search> FOUND = new Problem.Part<>(Search.class, PlantedSubspace::search);

    /** By how much the residual must fall. The step after the check gains two more digits. */
    private static final double REDUCTION = 5e-8;

    /** More steps, or more than this share of all directions, would cost what they save. */
    private static final int MOST_STEPS = 7;

    private static final double GREATEST_SHARE = 0.25;

    /** G holds the weakest direction to about ε times the square of this. */
    private static final double GREATEST_SPREAD = 100;

    /** What the noise must leave of the weakest singular value. */
    private static final double REMAINDER = 0.9;

    private static final double ROUNDING = 16 * Math.ulp(1.0);

    private PlantedSubspace() {}

    /**
     * What a simulation knows of A.
     *
     * @param directions its singular vectors on the side of the targets, as rows from the strongest down
     * @param strongest its largest singular value
     * @param weakest its least singular value that is not zero
     */
    public record Start(Batch directions, double strongest, double weakest) {
        /** Whether it can pay for an A with this many targets and these descending singular values. */
        public static boolean suits(int targets, double[] values) {
            return values.length > 0
                    && values.length <= GREATEST_SHARE * targets
                    && values[0] <= GREATEST_SPREAD * values[values.length - 1];
        }
    }

    private record Search(@Nullable Batch directions) {}

    /** G seen from orthonormal rows U: their images UG, the compression UGUᵀ, and ‖UG − UGUᵀU‖²_F. */
    private record View(Batch images, Batch compression, Batch residual) {
        static View of(Batch rows, Batch images) {
            Batch compression = images.dotTranspose(rows);
            return new View(
                    images, compression, images.minus(compression.dot(rows)).sumOfSquares());
        }
    }

    /** The estimate that keeps these directions, if they were found and are as many as {@code limit} asks for. */
    static @Nullable Estimate estimate(Problem problem, int limit) {
        Start start = problem.start();
        if (start == null || (limit != Method.ANY_RANK && limit != start.directions.rows())) {
            return null;
        }
        Batch rows = problem.get(FOUND).directions;
        return rows == null ? null : Estimate.inFactors(problem.leastSquares().dot(rows.transpose()), rows);
    }

    private static Search search(Problem problem) {
        Start start = problem.start();
        Problem.Bounds bounds = problem.inverseNormBounds();
        if (start == null || bounds == null || !problem.hasSigma()) {
            return new Search(null);
        }
        Batch level = Thresholds.level(problem);
        Batch floor = level.times(bounds.lower());
        Batch least = problem.workspace().scalar(REMAINDER * start.weakest);
        if (!holdsForAll(least.above(floor.times(2)))
                || !ThresholdRank.isNormBelow(problem, bounds, least.over(level))) {
            return new Search(null);
        }
        Batch gram = problem.leastSquares().gram();
        Batch squares = gram.sumOfSquares();
        View first = View.of(start.directions, start.directions.dot(gram));
        View last = iterate(gram, start, first, noiseEdge(gram, squares, first));
        if (last == null) {
            return new Search(null);
        }
        Batch tolerance = first.residual.times(REDUCTION * REDUCTION).plus(squares.times(ROUNDING * ROUNDING));
        // No eigenvalue but the leading ones exceeds the norm of G outside the subspace (Courant and Fischer).
        Batch outside = squares.times(1 + ROUNDING * gram.rows())
                .minus(last.compression.sumOfSquares())
                .sqrt();
        boolean holds =
                holdsForAll(tolerance.above(last.residual).times(floor.square().above(outside)))
                        && ThresholdRank.exceeds(last.compression, least.square());
        return new Search(holds ? orthonormal(last.images) : null);
    }

    /** About the largest of the other eigenvalues λ: 2Σλ²/Σλ for square white noise, and never above √Σλ². */
    private static Batch noiseEdge(Batch gram, Batch squares, View view) {
        Batch second = squares.minus(view.compression.sumOfSquares())
                .minus(view.residual.times(2))
                .max(0);
        Batch sum =
                gram.diagonal().sum().minus(view.compression.diagonal().sum()).max(Double.MIN_NORMAL);
        return second.times(2).over(sum).min(second.sqrt());
    }

    /** Shifts by the roots of Chebyshev's polynomial up to the edge, so that a step gains 4 λ / edge. */
    private static @Nullable View iterate(Batch gram, Start start, View first, Batch edge) {
        double highest = Arrays.stream(edge.downloadScalars()).max().orElseThrow();
        double contraction = Math.max(highest / (4 * start.weakest * start.weakest), ROUNDING);
        double steps = Math.ceil(Math.log(REDUCTION) / Math.log(contraction));
        if (!(steps >= 1 && steps <= MOST_STEPS)) {
            return null;
        }
        // Each step tilts the weak rows towards the strong ones by the square of the spread, which adds up.
        double tilt = Math.log(start.strongest / start.weakest);
        int interval = (int) Math.max(1, Math.log(GREATEST_SPREAD) / Math.max(tilt, ROUNDING) + 0.01);
        Batch rows = start.directions;
        Batch images = first.images;
        for (int left = (int) steps - 1; left >= 0; left--) {
            rows = images.plusScaled(rows, edge.times(-(1 + Math.cos(Math.PI * (left + 0.5) / steps)) / 2));
            rows = left % interval == 0 ? orthonormal(rows) : rows;
            images = rows.dot(gram);
        }
        return View.of(rows, images);
    }

    private static Batch orthonormal(Batch rows) {
        return rows.workspace()
                .keeping(() -> Decompositions.solveTransposed(Decompositions.cholesky(rows.dotTranspose(rows)), rows));
    }
}
