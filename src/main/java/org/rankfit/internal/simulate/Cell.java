package org.rankfit.internal.simulate;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.estimate.Recipe;

/**
 * One point of a sweep's grid, under the names of the spec's keys. {@link #require} checks it, and {@link Setup} has its
 * matrices.
 *
 * @param decay null with the user's {@code matrix}
 * @param shift 0 outside the alignment scenario
 * @param noiseCovariance that of a row of noise, over σ²; null if the spec names none
 * @param penalty for the estimators that take one; null for their own choice
 * @param covariance the identity for a system and with the user's {@code design}
 */
public record Cell(
        Scenario scenario,
        @Nullable UserMatrix matrix,
        @Nullable UserMatrix design,
        Covariance covariance,
        int dx,
        int dy,
        long n,
        int rank,
        double sigma,
        @Nullable Double decay,
        int shift,
        Noise noise,
        @Nullable Covariance noiseCovariance,
        boolean knownSigma,
        double delta,
        @Nullable Double penalty,
        Sampling sampling,
        long seed,
        long trials)
        implements Serializable {
    /** The keys of {@link #values}, in the order of a table's columns and of the grid's loops. */
    public static final List<String> KEYS = List.of(
            "scenario",
            "matrix",
            "design",
            "covariance",
            "dx",
            "dy",
            "n",
            "rank",
            "sigma",
            "decay",
            "shift",
            "noise",
            "noiseCovariance",
            "knownSigma",
            "delta",
            "penalty",
            "sampling",
            "seed",
            "trials");

    /** The same cell with another n and number of trials. Its A is the same, except in the alignment scenario. */
    public Cell resized(long samples, long trialCount) {
        return new Cell(
                scenario,
                matrix,
                design,
                covariance,
                dx,
                dy,
                samples,
                rank,
                sigma,
                decay,
                shift,
                noise,
                noiseCovariance,
                knownSigma,
                delta,
                penalty,
                sampling,
                seed,
                trialCount);
    }

    /** Returns this cell, or refuses it with the key at fault if these estimators cannot run on it. */
    public Cell require(List<Method> methods) {
        CellRules.check(this, methods);
        return this;
    }

    /** How this estimator runs on the cell. One that needs a rank gets the cell's. */
    public Recipe recipe(Method method) {
        return Recipe.offering(method, rank, penalty);
    }

    /** The values that apply to this cell, as Long, Double, Boolean and String. */
    public Map<String, Object> values() {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        values.put("scenario", label(scenario));
        values.put("matrix", matrix == null ? null : matrix.name());
        values.put("design", design == null ? null : design.name());
        values.put("covariance", isSystem() || design != null ? null : covariance.name());
        values.put("dx", (long) dx);
        values.put("dy", (long) dy);
        values.put("n", n);
        values.put("rank", (long) rank);
        values.put("sigma", sigma);
        values.put("decay", decay);
        values.put("shift", scenario == Scenario.ALIGNMENT ? Long.valueOf(shift) : null);
        values.put("noise", label(noise));
        values.put("noiseCovariance", noiseCovariance == null ? null : noiseCovariance.name());
        values.put("knownSigma", knownSigma);
        values.put("delta", delta);
        values.put("penalty", penalty);
        values.put("sampling", label(sampling));
        values.put("seed", seed);
        values.put("trials", trials);
        values.values().removeIf(Objects::isNull);
        return Collections.unmodifiableMap(values);
    }

    /** A hash of all that the cell's results depend on, the contents of its files included. */
    public long digest() {
        long rest =
                Hash.of(values().values(), covariance.digest(), UserMatrix.digest(matrix), UserMatrix.digest(design));
        return noiseCovariance == null ? rest : Hash.of(rest, noiseCovariance.digest());
    }

    /** How a spec spells a choice. */
    public static String label(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT);
    }

    public boolean isSystem() {
        return scenario == Scenario.SYSTEM;
    }

    /** Whether all trials share one X. */
    public boolean hasFixedDesign() {
        return design != null || scenario == Scenario.ALIGNMENT;
    }

    /** q, the rank of X. A system's first state is zero and adds nothing to it. */
    public int featureRank() {
        return design != null
                ? design.asDesign().factor().rows()
                : (int) Math.min(isSystem() ? n - 1 : n, covariance.rank(dx));
    }

    /** About how many numbers one trial keeps alive at its peak. */
    public long doublesPerTrial() {
        double square = (double) Math.min(n, dx) * dx
                + (double) dx * dy
                + (knownSigma && noiseCovariance == null ? 0 : (double) dy * dy);
        double rows = drawsRows() ? (double) Math.min(n, chunkRows()) * ((double) dx + dy) : 0;
        return (long) (5 * square + (isSystem() ? 4 : 2) * rows);
    }

    /** About how many numbers all its trials draw and factorise, with this many estimators. */
    public double numbers(int estimators) {
        double rows = (double) estimators * Math.max(dx, dy) + (drawsRows() ? (double) n : 0);
        return (double) trials * rows * ((double) dx + dy);
    }

    /** Whether a trial needs its rows, as their summary has no known law or was not to be drawn directly. */
    public boolean drawsRows() {
        return sampling == Sampling.EXPLICIT || isSystem() || noise != Noise.GAUSSIAN;
    }

    /** C with CᵀC = the noise's covariance, dy × dy; null for white noise. */
    @Nullable
    Dense noiseFactor() {
        if (hasWhiteNoise()) {
            return null;
        }
        Covariance given = Objects.requireNonNull(noiseCovariance);
        int rows = given.rank(dy);
        return Blocks.stack(given.colour(Dense.identity(rows)), new Dense(dy - rows, dy));
    }

    boolean hasWhiteNoise() {
        return noiseCovariance == null || noiseCovariance.equals(Covariance.IDENTITY);
    }

    /** A multiple of 4, so that a chunk starts at a block of its stream, and more than dx. */
    long chunkRows() {
        return dx < 64 ? 64 : (2L * dx + 3) / 4 * 4;
    }

    /** ν, the residual's degrees of freedom. */
    long degrees() {
        return n - featureRank();
    }
}
