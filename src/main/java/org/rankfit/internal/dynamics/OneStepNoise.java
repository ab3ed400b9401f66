package org.rankfit.internal.dynamics;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Intervals;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Uncertainty;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;

/** What a model knows of its errors one step ahead. */
public final class OneStepNoise {
    private OneStepNoise() {}

    public static Optional<Dense> covariance(Model model) {
        return model.part(Uncertainty.class)
                .filter(uncertainty -> uncertainty.intervals() != null)
                .map(Uncertainty::noiseCovariance);
    }

    /**
     * Each state's standard deviation; zeros if the model does not say. That of least squares is its noise alone, as in
     * the textbook's intervals. Any other estimator adds its error at a typical row, which can be a large bias.
     */
    static double[] levels(Model model) {
        Intervals intervals =
                model.part(Uncertainty.class).map(Uncertainty::intervals).orElse(null);
        if (intervals == null) {
            return new double[model.schema().dy()];
        }
        Model.Figures figures = model.figures();
        double degrees = Math.min(intervals.degrees(), (double) figures.samples());
        double leverage =
                model.settings().recipe().method().isUnbiased() ? 0 : Math.sqrt(figures.featureRank() / degrees);
        return IntStream.range(0, model.schema().dy())
                .mapToDouble(i -> Math.hypot(
                        intervals.noise().get(0, i),
                        leverage * intervals.estimate().get(0, i)))
                .toArray();
    }

    /** F, where FᵀF has the noise's correlations and the {@link #levels}. */
    static Dense factor(Model model) {
        Uncertainty.intervalsOf(model);
        Dense covariance = covariance(model)
                .orElseThrow(() -> new IllegalArgumentException("the intervals of a forecast need the covariance of the"
                        + " noise, which this model lacks: that takes more transitions than states and inputs at all"
                        + " their lags, and at most 1000 states. Leave out `withInterval`"));
        int size = covariance.rows();
        double[] scales = new double[size];
        Arrays.setAll(scales, i -> covariance.get(i, i) > 0 ? 1 / Math.sqrt(covariance.get(i, i)) : 0);
        return model.host().run(10.0 * size * size * size, workspace -> {
            Batch scale = workspace.share(Blocks.row(scales));
            Batch silent = workspace.identity(size).where(scale.above(0).not());
            Decompositions.Eigen correlation = Decompositions.eigen(workspace
                    .share(covariance)
                    .times(scale)
                    .times(scale.transpose())
                    .plus(silent));
            return correlation
                    .vectors()
                    .transpose()
                    .times(correlation.values().max(0).sqrt())
                    .times(workspace.share(Blocks.row(levels(model))))
                    .download()
                    .get(0);
        });
    }
}
