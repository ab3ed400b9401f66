package org.rankfit.internal.estimate;

import java.util.stream.IntStream;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/**
 * Ridge fits of many columns at once, averaged over metrics, priors and penalties. docs/shrinkage.md has the formulas.
 *
 * <p>In a metric, a column's entries are taken as c_i ~ N(0, σ²(1 + g τ_i)), where a prior sets τ to t or to √t. Ridge
 * keeps the share g τ_i/(1 + g τ_i) of each. A grid of candidates turns every score into one matrix product. They are
 * weighted by exp(−score/2), which unlike a search is continuous in the data, so that backends agree.
 */
final class RidgeGrid {
    /** The values of g in a family, which is one prior in one metric. */
    private static final int POINTS = 32;
    /** g τ_1 at the first point after g = 0, where next to nothing is kept. */
    private static final double FIRST = 0.1;
    /** g τ_q at the last point, where next to nothing is removed. */
    static final double LAST = 1e3;

    /**
     * What cross-validation adds to the price of a degree of freedom for each factor of ten by which its direction is
     * weaker than the strongest. Such directions rest on few rows and drift in new ones, which a summary cannot show.
     */
    private static final double PRICE_PER_DECADE = 0.15;

    /** Cross-validation that rests on about this many terms, or fewer, can be tiny by chance. */
    private static final double FEW_TERMS = 6;

    private final Workspace workspace;
    private final Metrics metrics;
    private final NoiseModel noise;
    private final int families;
    /** g of the first family, as a column. */
    private final Batch gains;
    /** A column in the metrics. */
    private final Batch prices;
    // A row for each candidate and a column for each row in the metrics, with zeros outside the candidate's metric.
    private final Batch member;
    private final Batch removed;
    private final Batch removedSquared;
    private final Batch retained;
    private final Batch logInflation;

    /** The priors to try. */
    enum Priors {
        /** τ = t. */
        RIDGE,
        /** Also τ = √t, which expects more of the weak directions. */
        BOTH
    }

    /**
     * Some columns to fit.
     *
     * @param squares c_i² in the metrics
     * @param residuals each column's residual sum of squares, as a row
     * @param freedom the degrees of freedom left in each row, between 0 and 1, as a column in the metrics
     * @param rows those of one metric and of the residual together, 1 × 1
     */
    record Columns(Batch squares, Batch residuals, Batch freedom, Batch rows) {}

    /**
     * The fit of k columns.
     *
     * @param weights of the candidates, a row for each
     * @param filter the share of each entry to keep, times its metric's weight
     * @param variance σ², 1 × k
     */
    record Fit(Batch weights, Batch filter, Batch variance) {}

    RidgeGrid(Metrics metrics, Priors priors, NoiseModel noise) {
        this.metrics = metrics;
        this.noise = noise;
        workspace = metrics.bases().workspace();
        int features = metrics.features();
        int perMetric = priors == Priors.BOTH ? 2 : 1;
        families = perMetric * metrics.count();
        gains = gains(metrics.part(metrics.strengths(), 0));
        member = workspace.filled(families * POINTS, metrics.count() * features, 0);
        Batch signal = member.copy();
        for (int family = 0; family < families; family++) {
            int metric = family / perMetric;
            int firstRow = family * POINTS;
            boolean root = family % perMetric == 1;
            workspace.scoped(() -> {
                Batch strengths = metrics.part(metrics.strengths(), metric);
                Batch shape = root ? strengths.sqrt() : strengths;
                signal.assign(firstRow, metric * features, gains(shape).times(shape.transpose()));
                member.assign(firstRow, metric * features, workspace.filled(POINTS, features, 1));
            });
        }
        Batch inflation = signal.plus(1);
        removed = member.over(inflation);
        removedSquared = removed.square();
        retained = signal.times(removed);
        logInflation = inflation.map(Unary.LOG);
        // Those of the last metric hold for both, so that units do not change them. Interpolation has no price to
        // raise.
        Batch price = metrics.part(metrics.strengths(), metrics.count() - 1)
                .map(Unary.LOG)
                .times(noise.degrees().above(0).times(-PRICE_PER_DECADE / Math.log(10)));
        prices = metrics.count() == 1 ? price : price.onTopOf(price);
    }

    private Batch gains(Batch shape) {
        Batch logSpan =
                workspace.scalar(LAST / FIRST).over(shape.reduce(Reduction.MIN)).map(Unary.LOG);
        Batch steps = workspace.range(POINTS - 1).times(1.0 / (POINTS - 2));
        return workspace.scalar(0).onTopOf(steps.times(logSpan).map(Unary.EXP).times(FIRST));
    }

    /** Columns from which nothing was projected out. */
    Columns whole(Batch squares, Batch residuals) {
        return new Columns(
                squares,
                residuals,
                workspace.filled(squares.rows(), 1, 1),
                noise.degrees().plus(metrics.features()));
    }

    /** The mean square of these columns, which stand for so many targets, as one column. */
    Columns pooled(Batch columns, int targets) {
        return whole(
                columns.reduceRows(Reduction.SUM_OF_SQUARES).times(1.0 / targets),
                noise.totalResidual().times(1.0 / targets));
    }

    /** With all candidates equally likely beforehand. */
    Fit fit(Columns columns) {
        return fit(columns, workspace.scalar(1), workspace.scalar(0));
    }

    /**
     * Fits by likelihood if σ is known, and otherwise by the mean of that score and generalised cross-validation's. The
     * first shrinks too much where the prior is wrong, and the second too little where rows differ in leverage.
     *
     * @param count how many independent columns each one is the mean of
     * @param handicap the deviance with which each candidate starts
     */
    Fit fit(Columns columns, Batch count, Batch handicap) {
        Batch known = noise.knownVariance();
        Batch misfit = misfit(columns);
        Batch weights = workspace.keeping(() -> {
            Batch complexity = logInflation.dot(columns.freedom());
            Batch score = known != null ? misfit.over(known).plus(complexity) : blend(columns, misfit, complexity);
            Batch total =
                    score.minus(score.reduceColumns(Reduction.MIN)).times(count).plus(handicap);
            Batch likely =
                    total.reduceColumns(Reduction.MIN).minus(total).times(0.5).map(Unary.EXP);
            return likely.over(likely.reduceColumns(Reduction.SUM));
        });
        Batch variance = known != null
                ? known
                : workspace.keeping(
                        () -> weights.times(misfit).reduceColumns(Reduction.SUM).over(columns.rows()));
        return new Fit(weights, retained.transposeDot(weights), variance);
    }

    /** Σ k c², and the residual if σ is to be estimated. */
    private Batch misfit(Columns columns) {
        Batch shrunk = removed.dot(columns.squares());
        return noise.knownVariance() != null
                ? shrunk
                : shrunk.plus(columns.residuals().plus(noise.floor().times(columns.rows())));
    }

    private Batch blend(Columns columns, Batch misfit, Batch complexity) {
        Batch unspent = removed.dot(columns.freedom())
                .plus(noise.degrees().times(noise.ample()))
                .max(Math.ulp(1.0));
        Batch validation = removedSquared
                .dot(columns.squares())
                .plus(columns.residuals()
                        .times(noise.ample())
                        .plus(noise.floor().times(columns.rows())))
                .over(unspent.square());
        Batch score = misfit.times(validation)
                .map(Unary.LOG)
                .times(columns.rows().times(0.5))
                .plus(complexity.times(0.5).plus(retained.dot(columns.freedom().times(prices))));
        return noise.anyScant()
                ? score.plus(distrust(columns).where(noise.ample().not()))
                : score;
    }

    /**
     * Near interpolation a few weak directions can carry all of cross-validation, above all where the rows are about as
     * many as the features. That is also where interpolation is at its worst. They count as (Σk²)²/Σk⁴ terms.
     */
    private Batch distrust(Columns columns) {
        Batch perTerm = removedSquared
                .square()
                .dot(columns.freedom())
                .over(removedSquared.dot(columns.freedom()).square().max(Double.MIN_NORMAL));
        return perTerm.minus(columns.rows().reciprocal())
                .times(FEW_TERMS)
                .square()
                .times(columns.rows().times(0.5));
    }

    /** −2 log likelihood of each column, as a row: at the best of all candidates, at g = 0, and at the last g for τ = t. */
    record Deviances(Batch best, Batch atZero, Batch atLast) {
        /** How much less likely it is that there is no signal. */
        Batch evidence() {
            return atZero.minus(best);
        }
    }

    Deviances deviances(Columns columns) {
        Batch known = noise.knownVariance();
        Batch three = workspace.keeping(() -> {
            Batch complexity = logInflation.dot(columns.freedom());
            // With σ unknown the logarithm can wait until the best is found.
            Batch scores = known != null
                    ? misfit(columns).over(known).plus(complexity)
                    : misfit(columns).times(complexity.over(columns.rows()).map(Unary.EXP));
            Batch last = IntStream.range(0, metrics.count())
                    .mapToObj(metric -> row(scores, (metric * families / metrics.count() + 1) * POINTS - 1))
                    .reduce(Batch::min)
                    .orElseThrow();
            Batch chosen =
                    scores.reduceColumns(Reduction.MIN).onTopOf(row(scores, 0)).onTopOf(last);
            return known != null ? chosen : chosen.map(Unary.LOG).times(columns.rows());
        });
        return new Deviances(row(three, 0), row(three, 1), row(three, 2));
    }

    /** The weight of each row's metric, shaped as the filter. */
    Batch shares(Fit fit) {
        return member.transposeDot(fit.weights());
    }

    /** A handicap that makes each family as likely as it was found for one column. */
    Batch handicapAfter(Fit fit) {
        return workspace.keeping(() -> IntStream.range(0, families)
                .mapToObj(family ->
                        fit.weights().block(family * POINTS, 0, POINTS, 1).sum())
                .map(weight -> weight.max(Double.MIN_NORMAL).map(Unary.LOG).times(workspace.filled(POINTS, 1, -2)))
                .reduce(Batch::onTopOf)
                .orElseThrow());
    }

    /** The weighted geometric mean of g, for a grid of one family. A g of 0 counts as 1 over {@link #LAST}. */
    Batch meanGain(Fit fit) {
        return fit.weights().times(gains.max(1 / LAST).map(Unary.LOG)).sum().map(Unary.EXP);
    }

    private static Batch row(Batch matrix, int index) {
        return matrix.block(index, 0, 1, matrix.columns());
    }
}
