package org.rankfit.internal.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.estimate.Recipe;

/**
 * What a user chose for a fit.
 *
 * @param sigma null to estimate σ
 */
public record Settings(Recipe recipe, @Nullable Double sigma, double delta, boolean intercept, boolean standardize)
        implements Serializable {
    public static final double DEFAULT_DELTA = 0.05;

    public Settings {
        if (sigma != null) {
            Checks.nonNegative("sigma", sigma);
        }
        Checks.probability("delta", delta);
    }

    public static Settings of(Recipe recipe) {
        return new Settings(recipe, null, DEFAULT_DELTA, true, false);
    }

    public Settings withSigma(double value) {
        return new Settings(recipe, value, delta, intercept, standardize);
    }

    public Settings withDelta(double value) {
        return new Settings(recipe, sigma, value, intercept, standardize);
    }

    public Settings withIntercept(boolean value) {
        return new Settings(recipe, sigma, delta, value, standardize);
    }

    public Settings withStandardize(boolean value) {
        return new Settings(recipe, sigma, delta, intercept, value);
    }
}
