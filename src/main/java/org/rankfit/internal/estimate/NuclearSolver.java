package org.rankfit.internal.estimate;

import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/**
 * Minimises ‖W − R B‖²/(2n) + μ‖B‖_nuclear by FISTA (Beck and Teboulle, 2009) with gradient restarts (O'Donoghue and
 * Candès, 2015), until the duality gap certifies the result. Inside, the objective is multiplied by n.
 */
final class NuclearSolver {
    private static final int MAX_STEPS = 20_000;
    private static final int STEPS_PER_CHECK = 10;

    private final Workspace workspace;
    private final Batch r;
    private final Batch projected;
    private final Batch weight;
    private final Batch stepSize;
    private final Batch roundingLevel;

    // The iteration's state.
    private final Batch current;
    private final Batch singularValues;
    private final Batch extrapolated;
    private final Batch momentum;

    // An item's result is frozen at the check that certifies it, so that it does not depend on the other items.
    private final Batch result;
    private final Batch rank;
    private final Batch gap;

    private NuclearSolver(Problem problem, Batch penalty) {
        workspace = problem.workspace();
        r = problem.r();
        projected = problem.projected();
        weight = penalty.times(problem.conditions().samples());
        stepSize = Decompositions.spectralNorm(r).square().reciprocal();
        roundingLevel = problem.coefficientRoundingLevel();
        int size = Math.min(problem.features(), problem.targets());
        Batch leastSquares = problem.leastSquares();
        Batch mostPenalty = weight.times(leastSquares.sumOfSquares().times(size).sqrt());
        current = leastSquares.where(objectiveAtZero().above(mostPenalty));
        singularValues = workspace.filled(size, 1, 0);
        extrapolated = current.copy();
        momentum = workspace.scalar(1);
        result = current.copy();
        rank = workspace.scalar(0);
        gap = workspace.scalar(Double.MAX_VALUE);
    }

    static Estimate solve(Problem problem, Batch penalty) {
        NuclearSolver solver = new NuclearSolver(problem, penalty);
        for (int steps = 0; steps < MAX_STEPS && solver.hasOpenItems(); steps += STEPS_PER_CHECK) {
            for (int i = 0; i < STEPS_PER_CHECK; i++) {
                solver.workspace.scoped(solver::step);
            }
            solver.workspace.scoped(solver::check);
        }
        return new Estimate(solver.result, solver.rank).withPenalty(penalty).withGap(solver.gap);
    }

    private void step() {
        Batch descended =
                extrapolated.plus(r.transposeDot(residual(extrapolated)).times(stepSize));
        Batch next = softThreshold(descended, weight.times(stepSize));
        Batch change = next.minus(current);
        Batch onCourse = extrapolated.minus(next).times(change).sum().above(0).not();
        Batch t = momentum.where(onCourse, workspace.scalar(1));
        momentum.assign(t.square().times(4).plus(1).sqrt().plus(1).times(0.5));
        extrapolated.assign(next.plus(change.times(t.plus(-1).over(momentum))));
        current.assign(next);
    }

    /** Lowers each singular value by {@code amount}, or to zero. */
    private Batch softThreshold(Batch matrix, Batch amount) {
        Spectrum spectrum = Spectrum.of(matrix);
        Batch values = spectrum.valuesAbove(amount);
        Batch kept = values.above(0);
        singularValues.assign(values.minus(amount).where(kept));
        Batch vectors = spectrum.rightVectors(kept.sum());
        Batch factors = singularValues.over(values).where(kept).block(0, 0, vectors.columns(), 1);
        return matrix.dot(vectors).times(factors.transpose()).dotTranspose(vectors);
    }

    /** The dual point is the residual ρ, scaled by α until ‖αRᵀρ‖₂ ≤ nμ. */
    private void check() {
        Batch residual = residual(current);
        Batch correlation = r.transposeDot(residual);
        Batch norm = Decompositions.spectralNorm(correlation);
        Batch alpha = weight.over(norm).where(norm.above(weight), workspace.scalar(1));
        Batch absoluteGap = alpha.times(-1)
                .plus(1)
                .square()
                .times(residual.sumOfSquares())
                .times(0.5)
                .plus(weight.times(singularValues.sum()))
                .minus(alpha.times(correlation.times(current).sum()));
        Batch open = gap.above(Estimate.GAP_TOLERANCE);
        gap.assign(absoluteGap
                .over(objectiveAtZero().max(Double.MIN_NORMAL))
                .max(0)
                .where(open, gap));
        rank.assign(singularValues.above(roundingLevel).sum().where(open, rank));
        result.assign(current.where(open, result).plus(gap.times(0)));
    }

    private boolean hasOpenItems() {
        return Items.any(gap.above(Estimate.GAP_TOLERANCE));
    }

    private Batch residual(Batch coefficients) {
        return projected.minus(r.dot(coefficients));
    }

    private Batch objectiveAtZero() {
        return projected.sumOfSquares().times(0.5);
    }
}
