package org.rankfit.internal.cli;

import org.jspecify.annotations.Nullable;
import org.rankfit.Estimator;
import org.rankfit.Regression;
import org.rankfit.SystemIdentification;
import picocli.CommandLine.Option;

/** The options that all estimators share. */
final class ModelOptions {
    @Option(names = "--sigma", paramLabel = "S", description = "The noise's standard deviation. Default: estimated.")
    @Nullable
    Double sigma;

    @Option(names = "--delta", paramLabel = "D", description = "The probability that a threshold fails. Default: 0.05.")
    @Nullable
    Double delta;

    @Option(names = "--no-intercept", description = "Fix the constant term c at zero.")
    boolean noIntercept;

    @Option(names = "--standardize", description = "Put all columns on one scale. Coefficients keep the data's units.")
    boolean standardize;

    @Option(names = "--drop-missing", description = "Drop rows with a missing value instead of refusing them.")
    boolean dropMissing;

    Regression regression(Estimator estimator) {
        Regression settings =
                Regression.using(estimator).withIntercept(!noIntercept).withStandardize(standardize);
        settings = sigma == null ? settings : settings.withSigma(sigma);
        return delta == null ? settings : settings.withDelta(delta);
    }

    SystemIdentification identification(Estimator estimator) {
        SystemIdentification settings = SystemIdentification.using(estimator)
                .withIntercept(!noIntercept)
                .withStandardize(standardize);
        settings = sigma == null ? settings : settings.withSigma(sigma);
        return delta == null ? settings : settings.withDelta(delta);
    }
}
