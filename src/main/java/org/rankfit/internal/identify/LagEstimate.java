package org.rankfit.internal.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Lags;

/**
 * The lag model with the most evidence, in a {@link Window}'s units.
 *
 * @param theta a row for each state, and a column for each of the window's regressors
 * @param degrees the effective number of coefficients in an equation
 * @param prior that of the states with noise
 */
record LagEstimate(Lags lags, Dense theta, double degrees, Prior prior) {
    /** A state of which least squares leaves less than this share has no noise. */
    private static final double EXACT = 1e-7;

    /**
     * Chooses the prior, and estimates under it.
     *
     * @param feedthrough null to ask the evidence
     * @param trim whether to drop the lags that add nothing
     */
    static LagEstimate of(Workspace device, Window data, @Nullable Boolean feedthrough, boolean trim) {
        int window = data.schema().lags();
        boolean inputs = data.inputs() > 0;
        Lags all = new Lags(window, inputs ? window : 1, inputs && !Boolean.FALSE.equals(feedthrough));
        Dense theta = new Dense(data.states(), data.schema().regressors());
        double[] degrees = new double[data.states()];
        List<Prior> priors = new ArrayList<>();
        // The evidence of a state without noise, such as a clock, has no bound. If it shared a prior with the others,
        // it
        // would take all their shrinkage, and it would never give up a lag.
        int[] states = data.varying(0, data.states());
        int affordable = data.affordableLags(data.states() + data.inputs());
        Lags tried = new Lags(affordable, inputs ? affordable : 1, all.feedthrough());
        double[] left = data.unexplained(device, data.regressors(tried), data.columns(states, 0, 0));
        for (boolean exact : new boolean[] {false, true}) {
            int[] equations = IntStream.range(0, states.length)
                    .filter(i -> (left[i] < EXACT) == exact)
                    .map(i -> states[i])
                    .toArray();
            if (equations.length > 0) {
                Evidence evidence = new Evidence(device, data, equations);
                PriorSearch search = new PriorSearch(
                        evidence, exact && trim ? fewestExact(device, data, equations, tried) : all, inputs);
                if (feedthrough == null) {
                    search.questionFeedthrough();
                }
                if (trim && !exact) {
                    search.trimLags();
                }
                evidence.estimate(search.best(), theta, degrees);
                priors.add(search.best());
            }
        }
        Lags lags = priors.stream().map(Prior::lags).reduce(Lags.ONE, Lags::union);
        return new LagEstimate(
                lags,
                theta,
                Arrays.stream(degrees).sum() / Math.max(1, states.length),
                priors.isEmpty() ? new Prior(lags, 0, 0, 0, 0) : priors.get(0));
    }

    /** The shortest history that leaves these states no residual, and within it the fewest lags. */
    private static Lags fewestExact(Workspace device, Window data, int[] states, Lags enough) {
        boolean direct = enough.feedthrough();
        Predicate<Lags> isExact =
                lags -> Arrays.stream(data.unexplained(device, data.regressors(lags), data.columns(states, 0, 0)))
                        .allMatch(left -> left < EXACT);
        int both = least(enough.states(), k -> isExact.test(new Lags(k, k, direct)));
        int own = least(both, k -> isExact.test(new Lags(k, both, direct)));
        return new Lags(own, least(both, k -> isExact.test(new Lags(own, k, direct))), direct);
    }

    /** By bisection, for a condition that holds from some count up to the most. */
    private static int least(int most, IntPredicate holds) {
        int low = 1;
        int high = most;
        while (low < high) {
            int middle = (low + high) / 2;
            if (holds.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return high;
    }

    /** The factor of the residuals' scatter, in the window's units. */
    Batch residuals(Workspace device, Window data) {
        return device.share(data.pick(data.targets()))
                .minus(device.share(Blocks.columns(data.factor(), 0, theta.columns()))
                        .dotTranspose(device.share(theta)));
    }
}
