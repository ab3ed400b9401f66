package org.rankfit.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;
import org.rankfit.internal.summary.Schema;

/**
 * All that a fit knows. Nobody changes its matrices.
 *
 * @param rSquared 1 × dy
 * @param eigenvalues a row [re, im] for each; no rows for a regression
 * @param parts at most one of each class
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
        List<Part> parts,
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
    public record Terms(Coefficients coefficients, Dense inputCoefficients, Dense intercept) implements Serializable {}

    /**
     * Single numbers, null where a fit has none.
     *
     * @param featureRank q
     * @param certifiedThreshold the threshold of tlse
     * @param errorBound null also where {@link FitBounds} derives it from the spectrum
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
                origin,
                settings,
                schema,
                terms,
                figures,
                rSquared,
                spectrum,
                eigenvalues,
                parts,
                List.copyOf(sentences));
    }

    /** A copy with other coefficients, and what follows from them. */
    public Model withTerms(Terms others, Dense shares, Dense poles) {
        return new Model(origin, settings, schema, others, figures, shares, spectrum, poles, parts, warnings);
    }

    public Model without(Class<? extends Part> kind) {
        List<Part> rest = parts.stream().filter(part -> !kind.isInstance(part)).toList();
        return new Model(origin, settings, schema, terms, figures, rSquared, spectrum, eigenvalues, rest, warnings);
    }

    /** A copy with this part, in place of any other of its class. */
    public Model with(Part part) {
        List<Part> all = Stream.concat(
                        parts.stream().filter(other -> other.getClass() != part.getClass()), Stream.of(part))
                .toList();
        return new Model(origin, settings, schema, terms, figures, rSquared, spectrum, eigenvalues, all, warnings);
    }

    public <T extends Part> Optional<T> part(Class<T> kind) {
        return parts.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }

    /** Where to compute what follows from this model. */
    public HostBackend host() {
        return HostBackend.after(origin.backend());
    }

    /** A, dy × dx, which may be too large to build. */
    public Dense denseCoefficients() {
        return terms.coefficients().dense(host());
    }

    /** The SVD of A, with as many terms as its rank. */
    public HostSvd svd() {
        return terms.coefficients().svd(host(), figures.rank());
    }

    public double spectralRadius() {
        return eigenvalues.rows() == 0 ? 0 : Math.hypot(eigenvalues.get(0, 0), eigenvalues.get(0, 1));
    }
}
