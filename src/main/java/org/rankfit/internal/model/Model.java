package org.rankfit.internal.model;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.summary.Schema;

/**
 * All that a fit knows. Nobody changes its matrices.
 *
 * @param rSquared 1 × dy
 * @param eigenvalues a row [re, im] for each; no rows for a regression
 */
public record Model(
        Origin origin,
        Settings settings,
        Schema schema,
        Terms terms,
        Figures figures,
        Dense rSquared,
        LazySpectrum spectrum,
        Dense eigenvalues,
        List<String> warnings)
        implements Serializable {
    /** What made the model. */
    public record Origin(String version, String backend, String device) implements Serializable {}

    /**
     * The terms of y = A x + B u + c, in the data's units.
     *
     * @param coefficients A, dy × dx
     * @param inputCoefficients B, dy × du
     * @param intercept c, 1 × dy
     */
    public record Terms(Dense coefficients, Dense inputCoefficients, Dense intercept) implements Serializable {}

    /**
     * Single numbers, null where a fit has none.
     *
     * @param featureRank q
     * @param certifiedThreshold the threshold of tlse
     * @param errorBound null also where {@link ErrorBounds} derives it from the spectrum
     */
    public record Figures(
            long samples,
            int rank,
            int featureRank,
            @Nullable Double sigma,
            @Nullable Double threshold,
            @Nullable Double penalty,
            @Nullable Integer certifiedRank,
            @Nullable Double certifiedThreshold,
            @Nullable Double errorBound)
            implements Serializable {}

    public Model withWarnings(List<String> sentences) {
        return new Model(
                origin, settings, schema, terms, figures, rSquared, spectrum, eigenvalues, List.copyOf(sentences));
    }

    public double spectralRadius() {
        return Math.hypot(eigenvalues.get(0, 0), eigenvalues.get(0, 1));
    }
}
