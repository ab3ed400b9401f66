package org.rankfit.internal.dynamics;

import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Model;

/** What a model knows of its noise. */
final class Noise {
    private Noise() {}

    static java.util.Optional<Dense> covariance(Model model) {
        return java.util.Optional.empty();
    }

    static double[] levels(Model model) {
        return new double[model.schema().dy()];
    }

    static Dense factor(Model model) {
        return Dense.identity(model.schema().dy());
    }
}
