package org.rankfit.internal.model;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.estimate.Recipe;

/**
 * What a user chose for a fit.
 *
 * @param sigma null to estimate σ
 * @param directions whether to find the {@link FittedAxes} whatever that costs
 */
public record Settings(
        Recipe recipe,
        @Nullable Double sigma,
        double delta,
        boolean intercept,
        boolean standardize,
        boolean rankTest,
        boolean directions)
        implements Serializable {
    public static final double DEFAULT_DELTA = 0.05;

    public Settings {
        if (sigma != null) {
            Checks.nonNegative("sigma", sigma);
        }
        Checks.probability("delta", delta);
    }

    public static Settings of(Recipe recipe) {
        return new Settings(recipe, null, DEFAULT_DELTA, true, false, false, false);
    }

    public Settings withSigma(double value) {
        return new Settings(recipe, value, delta, intercept, standardize, rankTest, directions);
    }

    public Settings withDelta(double value) {
        return new Settings(recipe, sigma, value, intercept, standardize, rankTest, directions);
    }

    public Settings withIntercept(boolean value) {
        return new Settings(recipe, sigma, delta, value, standardize, rankTest, directions);
    }

    public Settings withStandardize(boolean value) {
        return new Settings(recipe, sigma, delta, intercept, value, rankTest, directions);
    }

    public Settings withRecipe(Recipe value) {
        return new Settings(value, sigma, delta, intercept, standardize, rankTest, directions);
    }

    public Settings withRankTest(boolean value) {
        return new Settings(recipe, sigma, delta, intercept, standardize, value, directions);
    }

    public Settings withDirections(boolean value) {
        return new Settings(recipe, sigma, delta, intercept, standardize, rankTest, value);
    }

    public boolean testsRank() {
        return rankTest || recipe.autoRank();
    }
}
