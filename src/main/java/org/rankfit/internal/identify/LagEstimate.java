package org.rankfit.internal.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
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
        for (int[] equations : byNoise(device, data)) {
            Evidence evidence = new Evidence(device, data, equations);
            PriorSearch search = new PriorSearch(evidence, all, inputs);
            if (feedthrough == null) {
                search.questionFeedthrough();
            }
            if (trim) {
                search.trimLags();
            }
            evidence.estimate(search.best(), theta, degrees);
            priors.add(search.best());
        }
        Lags lags = priors.stream().map(Prior::lags).reduce(Lags.ONE, Lags::union);
        return new LagEstimate(
                lags,
                theta,
                Arrays.stream(degrees).sum() / Math.max(1, data.varying(0, data.states()).length),
                priors.isEmpty() ? new Prior(lags, 0, 0, 0, 0) : priors.get(0));
    }

    /**
     * The states with noise, and those without, such as a clock. The evidence of the second has no bound, and would take
     * all shrinkage from the first if they shared a prior.
     */
    private static List<int[]> byNoise(Workspace device, Window data) {
        int[] states = data.varying(0, data.states());
        int[] regressors = data.regressors(
                new Lags((int) Math.max(1, data.rows() / (2L * (data.states() + data.inputs()))), 1, true));
        boolean[] exact = new boolean[data.states()];
        if (states.length > 1 && data.freeRows() > regressors.length + 4) {
            device.scoped(() -> {
                Batch factor = Decompositions.triangularize(device.share(data.pick(regressors, data.targets())));
                double[] left = Blocks.columnNorms(
                        factor.block(regressors.length, regressors.length, data.states(), data.states())
                                .download()
                                .get(0));
                for (int i = 0; i < exact.length; i++) {
                    exact[i] = left[i] < EXACT * Math.sqrt((double) data.rows());
                }
            });
        }
        return Arrays.stream(states).boxed().collect(Collectors.partitioningBy(i -> exact[i])).values().stream()
                .filter(group -> !group.isEmpty())
                .map(group -> group.stream().mapToInt(i -> i).toArray())
                .toList();
    }

    /** The factor of the residuals' scatter, in the window's units. */
    Batch residuals(Workspace device, Window data) {
        return device.share(data.pick(data.targets()))
                .minus(device.share(Blocks.columns(data.factor(), 0, theta.columns()))
                        .dotTranspose(device.share(theta)));
    }
}
