package org.rankfit.internal.estimate;

import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/**
 * Ridge fits of many columns at once, in the basis of X's left singular vectors.
 *
 * <p>A column's entries are taken as c_i ~ N(0, σ²(1 + g t_i)), where t_i = s_i²/s_1², and ridge keeps the share
 * g t_i/(1 + g t_i) of each. A grid of g turns every score into one matrix product. The points near the best are
 * averaged, which unlike a search is continuous in the data, so that backends agree.
 */
final class RidgeGrid {
    private static final int POINTS = 40;
    /** g t_1 at the first point after g = 0. */
    private static final double FIRST = 0.1;
    /** g t_q at the last point. */
    private static final double LAST = 1e3;
    /** Smaller t_i are rounding error of the SVD. */
    private static final double SMALLEST_STRENGTH = 1e-32;
    /** The deviance above the best at which a point's weight reaches zero. */
    private static final double REACH = 4;

    private static final double CROSS_VALIDATION_SHARE = 0.36;
    /** The price of a degree of freedom. At 1, cross-validation interpolates when there are few rows. */
    private static final double DEGREE_COST = 1.1;
    /** The price rises by this over the number of rows, so that a fit leaves at least as many degrees unspent. */
    private static final double RESERVED_DEGREES = 2;

    private final Workspace workspace;
    private final Batch strengths;
    // Points × q.
    private final Batch removed;
    private final Batch retained;
    private final Batch logInflation;

    /**
     * The fit of k columns. All parts but the first are 1 × k.
     *
     * @param filter the share of each entry to keep, q × k
     * @param variance σ²
     * @param evidence how much less likely g = 0 is than the best point, as a deviance
     * @param hint the same by likelihood or by cross-validation, whichever is larger
     * @param interpolationLoss the deviance of the last point, which hardly shrinks
     */
    record Fit(Batch filter, Batch variance, Batch evidence, Batch hint, Batch interpolationLoss) {}

    /** From X's descending singular values, as a column. */
    RidgeGrid(Batch singularValues) {
        workspace = singularValues.workspace();
        strengths =
                singularValues.over(singularValues.block(0, 0, 1, 1)).square().max(SMALLEST_STRENGTH);
        Batch logSpan = workspace
                .scalar(LAST / FIRST)
                .over(strengths.reduce(Reduction.MIN))
                .map(Unary.LOG);
        Batch steps = workspace.range(POINTS - 1).times(1.0 / (POINTS - 2));
        Batch gains =
                workspace.scalar(0).onTopOf(steps.times(logSpan).map(Unary.EXP).times(FIRST));
        Batch signal = gains.times(strengths.transpose());
        Batch inflation = signal.plus(1);
        removed = inflation.reciprocal();
        retained = signal.times(removed);
        logInflation = inflation.map(Unary.LOG);
    }

    /** A column's filter scaled to a largest entry of 1. Where g = 0 it is its limit, t. */
    Batch rowWeights(Batch filter) {
        Batch weights = filter.plus(strengths.times(1e-6));
        return weights.over(weights.reduce(Reduction.MAX));
    }

    /** The {@code freedom} of columns from which nothing was projected out. */
    Batch fullFreedom() {
        return workspace.filled(strengths.rows(), 1, 1);
    }

    /**
     * Fits by likelihood, with σ known.
     *
     * @param squares c_i², q × k
     * @param freedom the degrees of freedom left in each row, between 0 and 1, q × 1
     * @param variance σ², 1 × 1
     */
    Fit fit(Batch squares, Batch freedom, Batch variance) {
        Batch deviance = removed.dot(squares).over(variance).plus(logInflation.dot(freedom));
        Batch excess = deviance.minus(deviance.reduceColumns(Reduction.MIN));
        Batch evidence = row(excess, 0);
        return new Fit(retained.transposeDot(weights(excess)), variance, evidence, evidence, row(excess, POINTS - 1));
    }

    /**
     * Fits with σ unknown, by a blend of likelihood and generalised cross-validation. The first shrinks too much where
     * the prior is wrong, and the second too little where rows differ in leverage.
     *
     * @param residuals each column's residual sum of squares, positive, 1 × k
     * @param rows the sum of {@code freedom} and the residuals' degrees of freedom, 1 × 1
     */
    Fit fit(Batch squares, Batch freedom, Batch residuals, Batch rows) {
        Batch misfit = removed.dot(squares).plus(residuals);
        Batch likelihood =
                excess(misfit.times(logInflation.dot(freedom).over(rows).map(Unary.EXP)), rows);
        Batch price = rows.reciprocal().times(RESERVED_DEGREES).plus(DEGREE_COST);
        Batch unspent =
                rows.minus(retained.dot(freedom).times(price)).over(rows).max(1e-9);
        Batch validation = excess(removed.square().dot(squares).plus(residuals).over(unspent.square()), rows);
        Batch byLikelihood = weights(likelihood);
        Batch blend = byLikelihood
                .times(1 - CROSS_VALIDATION_SHARE)
                .plus(weights(validation).times(CROSS_VALIDATION_SHARE));
        return new Fit(
                retained.transposeDot(blend),
                byLikelihood.times(misfit).reduceColumns(Reduction.SUM).over(rows),
                row(likelihood, 0),
                row(likelihood, 0).max(row(validation, 0)),
                row(likelihood, POINTS - 1));
    }

    /** rows · (score/best − 1), which near the best is the deviance rows · log(score/best) without its logarithms. */
    private Batch excess(Batch scores, Batch rows) {
        return workspace.keeping(
                () -> scores.over(scores.reduceColumns(Reduction.MIN)).plus(-1).times(rows));
    }

    /** Proportional to (1 − excess/4)⁴, a cheap exp(−excess) that is exactly zero far from the best. */
    private Batch weights(Batch excess) {
        return workspace.keeping(() -> {
            Batch weights =
                    workspace.scalar(REACH).minus(excess).max(0).square().square();
            return weights.over(weights.reduceColumns(Reduction.SUM));
        });
    }

    private static Batch row(Batch matrix, int index) {
        return matrix.block(index, 0, 1, matrix.columns());
    }
}
