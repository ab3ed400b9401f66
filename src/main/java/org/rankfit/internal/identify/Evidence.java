package org.rankfit.internal.identify;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/**
 * How well a {@link Prior} explains some states, and the coefficients that it leads to.
 *
 * <p>Under the prior, state i has the covariance σ_i² (I + X Λ Xᵀ + extra · X_i Λ_i X_iᵀ), where X_i holds its own lags.
 * So one factorisation serves all equations, and each adds only a small {@link OwnPast}.
 */
final class Evidence {
    /** Up to this trace, the Gram matrix keeps five digits of the identity that is added to it. */
    private static final double CHOLESKY_TRACE = 1e11;

    /** A state's own lags have up to e to this power times the variance of the others'. */
    private static final int MOST_PREFERENCE = 18;

    /** A residual variance below this is rounding error. */
    private static final double LEAST_VARIANCE = 1e-26;

    private final Workspace device;
    private final Window data;
    private final int[] equations;

    /** The rows of the factor in which the regressors are not zero. */
    private final Dense top;

    private final Map<IntBuffer, Dense> picked = new HashMap<>();
    private final double[] rests;
    private final Map<Prior, Score> scores = new HashMap<>();

    /** The level of the own lags in the best prior so far, from which the next prior's search for it starts. */
    private double ownLevel = Double.NaN;

    private double leastCost = Double.POSITIVE_INFINITY;

    /**
     * A prior with the best view of the states' own pasts.
     *
     * @param cost −2 log evidence up to a constant, with each σ_i at its best
     */
    private record Score(double cost, double extra, boolean persistent) {}

    /** Takes the states whose equations count. */
    Evidence(Workspace device, Window data, int[] equations) {
        this.device = device;
        this.data = data;
        this.equations = equations;
        Dense factor = data.factor();
        int rows = factor.rows() == factor.columns() ? data.schema().regressors() : factor.rows();
        top = factor.block(0, 0, rows, factor.columns());
        rests = Blocks.columnNorms(factor.block(rows, 0, factor.rows() - rows, factor.columns()));
    }

    /** −2 log evidence, up to a constant. */
    double cost(Prior prior) {
        return score(prior).cost;
    }

    private Score score(Prior prior) {
        device.scoped(() -> scores.computeIfAbsent(prior, unused -> new Whitened(prior, false).best()));
        return Objects.requireNonNull(scores.get(prior));
    }

    /**
     * Writes the posterior mean into these equations' rows of Θ, which has a column for each regressor of the window.
     *
     * @param degrees gets each equation's effective number of coefficients
     */
    void estimate(Prior prior, Dense theta, double[] degrees) {
        Score score = score(prior);
        device.scoped(() -> {
            Whitened whitened = new Whitened(prior, true);
            Dense weights = Decompositions.solve(whitened.root, whitened.columns)
                    .download()
                    .get(0);
            int lags = prior.lags().states();
            Dense own = new Dense(top.columns(), equations.length);
            for (int e = 0; e < equations.length; e++) {
                OwnPast.Solved solved = whitened.pasts.get(e).solve(score.extra);
                double[] coefficients = solved.coefficients(score.persistent);
                Dense v = weights.block(0, e * (lags + 1) + 1, weights.rows(), lags);
                for (int k = 0; k < lags; k++) {
                    double deviation = prior.deviation(true, k + 1);
                    double mean = k == 0 && score.persistent ? 1 : 0;
                    own.set(data.column(equations[e], k + 1), e, mean + deviation * coefficients[k]);
                    for (int i = 0; i < v.rows(); i++) {
                        v.set(i, k, v.get(i, k) * deviation);
                    }
                }
                degrees[equations[e]] = solved.trace(v);
            }
            addShared(whitened, own, theta, degrees);
        });
    }

    /** Most priors in a row have the same lags, so the last columns are kept. */
    private Batch columns(int[] wanted) {
        if (picked.size() > 2) {
            picked.clear();
        }
        return device.share(picked.computeIfAbsent(IntBuffer.wrap(wanted), unused -> Window.pick(top, wanted)));
    }

    /** Ridge regression, by QR, of what the own pasts leave. */
    private void addShared(Whitened whitened, Dense own, Dense theta, double[] degrees) {
        int[] active = whitened.active;
        Batch left = device.share(Window.pick(top, data.columns(equations, 0, 0)))
                .minus(device.share(top).dot(device.share(own)));
        Batch prior = device.identity(active.length).beside(device.filled(active.length, equations.length, 0));
        Batch factor = Decompositions.triangularize(whitened.design.beside(left).onTopOf(prior));
        Batch root = factor.block(0, 0, active.length, active.length).asUpper();
        Dense shared = Decompositions.solve(root, factor.block(0, active.length, active.length, equations.length))
                .download()
                .get(0);
        double sharedDegrees =
                active.length - Decompositions.invert(root).sumOfSquares().downloadScalars()[0];
        for (int e = 0; e < equations.length; e++) {
            degrees[equations[e]] += Math.max(0, sharedDegrees);
            for (int j = 0; j < active.length; j++) {
                theta.set(equations[e], active[j], own.get(active[j], e) + shared.get(j, e) * whitened.deviations[j]);
            }
        }
    }

    /** The states and their lags, multiplied by C⁻ᵀ, where CᵀC = I + X Λ Xᵀ. */
    private final class Whitened {
        private final Prior prior;
        private final int[] active;
        private final double[] deviations;
        private final Batch design;
        private final Batch root;
        private final Batch columns;
        private final List<OwnPast> pasts = new ArrayList<>();

        Whitened(Prior prior, boolean exact) {
            this.prior = prior;
            active = data.regressors(prior.lags());
            deviations = Arrays.stream(active)
                    .mapToDouble(j -> prior.deviation(data.channel(j) < data.states(), data.lag(j)))
                    .toArray();
            design = columns(active).times(device.share(Blocks.row(deviations)));
            Batch identity = device.identity(top.rows());
            root = exact || Math.pow(Blocks.norm(deviations), 2) * (double) data.rows() > CHOLESKY_TRACE
                    ? Decompositions.triangularize(design.transpose().onTopOf(identity))
                    : Decompositions.cholesky(design.dotTranspose(design).plus(identity));
            int lags = prior.lags().states();
            int[] wanted = Arrays.stream(equations)
                    .flatMap(state -> IntStream.rangeClosed(0, lags).map(lag -> data.column(state, lag)))
                    .toArray();
            columns = Decompositions.solveTransposed(root, columns(wanted));
            double[][] rows = columns.transpose().download().get(0).toArray();
            double[] own = IntStream.rangeClosed(1, lags)
                    .mapToDouble(lag -> prior.deviation(true, lag))
                    .toArray();
            for (int first = 0; first < rows.length; first += lags + 1) {
                double rest = Math.pow(rests[wanted[first]], 2) + LEAST_VARIANCE * (double) data.rows();
                pasts.add(new OwnPast(Arrays.copyOfRange(rows, first + 1, first + 1 + lags), own, rows[first], rest));
            }
        }

        Score best() {
            double shared = 2
                    * equations.length
                    * root.diagonal().map(Unary.ABS).map(Unary.LOG).sum().downloadScalars()[0];
            double most = data.states() == 1 ? 0 : Math.min(MOST_PREFERENCE, Prior.MOST_LEVEL - prior.stateLevel());
            boolean first = Double.isNaN(ownLevel);
            int start = first ? 0 : (int) Math.max(0, Math.min(most, Math.rint(ownLevel - prior.stateLevel())));
            Score best = score(start, shared);
            for (int direction : new int[] {1, -1}) {
                for (int preference = start + direction;
                        preference >= 0 && preference <= most;
                        preference += direction) {
                    Score next = score(preference, shared);
                    if (next.cost < best.cost) {
                        best = next;
                    } else if (!first) {
                        break;
                    }
                }
            }
            if (best.cost < leastCost) {
                leastCost = best.cost;
                ownLevel = prior.stateLevel() + Math.log1p(best.extra);
            }
            return best;
        }

        private Score score(int preference, double shared) {
            double extra = Math.expm1(preference);
            double[] costs = {shared, shared};
            for (OwnPast past : pasts) {
                OwnPast.Solved solved = past.solve(extra);
                double determinant = solved.logDeterminant();
                costs[0] += determinant + (double) data.freeRows() * Math.log(solved.squares(false));
                costs[1] += determinant + (double) data.freeRows() * Math.log(solved.squares(true));
            }
            return new Score(Math.min(costs[0], costs[1]), extra, costs[1] < costs[0]);
        }
    }
}
