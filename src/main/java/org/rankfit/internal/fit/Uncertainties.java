package org.rankfit.internal.fit;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Conditions;
import org.rankfit.internal.model.Intervals;
import org.rankfit.internal.model.StandardErrors;
import org.rankfit.internal.model.Uncertainty;
import org.rankfit.internal.summary.Schema;

/** Works out a solution's noise covariance, standard errors and intervals. docs/predict.md has the formulas. */
final class Uncertainties {
    /** These keep what a model holds of its uncertainty to a few megabytes. */
    private static final int MOST_COVARYING_TARGETS = 1000;

    private static final int MOST_LEVERED_REGRESSORS = 300;

    /** Standard errors are as many as the coefficients, and have no factors. */
    private static final long MOST_STANDARD_ERRORS = 1 << 24;

    private final Solution solution;
    private final Dispersion dispersion;
    private final Reduced problem;
    private final Scaled data;
    private final Schema schema;

    private Uncertainties(Solution solution) {
        this.solution = solution;
        dispersion = solution.dispersion();
        problem = solution.problem();
        data = problem.data();
        schema = data.schema();
    }

    static boolean holdsCovariance(Reduced item) {
        return item.degrees() > 0
                && item.schema().dy() <= MOST_COVARYING_TARGETS
                && !item.targets().isRotated();
    }

    static boolean needsInverse(Reduced item) {
        return holdsLeverage(item) || holdsStandardErrors(item);
    }

    private static boolean holdsLeverage(Reduced item) {
        return item.degrees() > 0 && item.schema().regressors() <= MOST_LEVERED_REGRESSORS;
    }

    private static boolean holdsStandardErrors(Reduced item) {
        return item.data().settings().recipe().method().isUnbiased()
                && item.degrees() > 0
                && (long) Math.max(item.schema().dy(), item.rank())
                                * item.schema().regressors()
                        <= MOST_STANDARD_ERRORS;
    }

    static Uncertainty of(Solution solution) {
        return new Uncertainties(solution).uncertainty();
    }

    private Uncertainty uncertainty() {
        Dense heldOut = dispersion.heldOutNorms();
        if (heldOut != null && heldOut.isFinite() && !Conditions.isAmple(problem.degrees(), problem.rank())) {
            return new Uncertainty(covariance(), null, byValidation(heldOut.values()));
        }
        if (problem.degrees() == 0) {
            return new Uncertainty(null, null, null);
        }
        double[] noise = noiseLevels();
        Dense factor = needsInverse(problem) ? leverageFactor(Objects.requireNonNull(dispersion.inverse())) : null;
        Dense whole = holdsLeverage(problem) && problem.rank() > 0 ? factor : null;
        // A new row's leverage is about q/ν on average.
        Dense leverage = whole != null ? whole : scales((double) problem.rank() / (double) problem.degrees());
        Intervals intervals = new Intervals(
                data.settings().sigma() != null ? Double.POSITIVE_INFINITY : (double) problem.degrees(),
                inDataUnits(noise),
                inDataUnits(estimateLevels(noise)),
                centre(),
                centreLeverage(),
                leverage,
                whole == null,
                inputFactor());
        boolean withErrors = factor != null && holdsStandardErrors(problem);
        return new Uncertainty(
                covariance(), withErrors ? standardErrors(intervals, Objects.requireNonNull(factor)) : null, intervals);
    }

    /** Null also if a variance is outside the range of a double. */
    private @Nullable Dense covariance() {
        Dense scatter = dispersion.scatter();
        if (scatter == null) {
            return null;
        }
        Dense covariance = new Dense(schema.dy(), schema.dy());
        for (int i = 0; i < schema.dy(); i++) {
            for (int j = 0; j <= i; j++) {
                double value = scatter.get(i, j) / (double) problem.degrees() * targetUnit(i) * targetUnit(j);
                covariance.set(i, j, value);
                covariance.set(j, i, value);
            }
            if (scatter.get(i, i) > 0 && covariance.get(i, i) < Double.MIN_NORMAL) {
                return null;
            }
        }
        return covariance.isFinite() ? covariance : null;
    }

    private double[] noiseLevels() {
        Double sigma = data.settings().sigma();
        double[] norms = problem.residualNorms();
        return IntStream.range(0, norms.length)
                .mapToDouble(
                        j -> sigma != null ? sigma / targetUnit(j) : norms[j] / Math.sqrt((double) problem.degrees()))
                .toArray();
    }

    /**
     * An estimate that spends k of the q degrees of freedom on a target misses about (q − k) σ² of its least-squares fit,
     * and adds σ² k/(N − k) to its variance in a new row. A target that misses more is biased, which generalised
     * cross-validation at the common k shows. The larger of the two is spread by leverage.
     */
    private double[] estimateLevels(double[] noise) {
        if (data.settings().recipe().method().isUnbiased() || problem.rank() == 0) {
            return noise;
        }
        double features = problem.rank();
        double degrees = (double) problem.degrees();
        double rows = features + degrees;
        double[] misfits = solution.misfit().values();
        double[] spent = new double[noise.length];
        Arrays.setAll(
                spent,
                j -> misfits[j] < features * noise[j] * noise[j] ? features - misfits[j] / (noise[j] * noise[j]) : 0);
        Double declared = dispersion.spent();
        double common =
                declared != null ? declared : Arrays.stream(spent).average().orElseThrow();
        double[] levels = new double[noise.length];
        for (int j = 0; j < levels.length; j++) {
            double variance = noise[j] * noise[j];
            double validated = (degrees * variance + misfits[j]) * rows / Math.pow(rows - common, 2) - variance;
            levels[j] = Math.sqrt(Math.max(variance * spent[j] / (rows - spent[j]), validated) * degrees / features);
        }
        return levels;
    }

    /** Without a residual nothing tells noise from the estimate's error, so each gets half at a typical distance. */
    private Intervals byValidation(double[] heldOut) {
        Dense levels = inDataUnits(
                Arrays.stream(heldOut).map(error -> error * Math.sqrt(0.5)).toArray());
        return new Intervals(
                (double) (problem.rank() + problem.degrees()),
                levels,
                levels,
                centre(),
                2 * centreLeverage(),
                scales(1),
                true,
                inputFactor());
    }

    /** Reciprocal spreads of the features, which give a typical row this leverage. */
    private Dense scales(double typical) {
        long varying = IntStream.range(schema.du(), schema.regressors())
                .filter(j -> !data.isConstant(j))
                .count();
        double common = Math.sqrt(typical * data.moments().weight() / (double) Math.max(1, varying));
        double[] scales = new double[schema.regressors()];
        for (int j = 0; j < schema.dx(); j++) {
            int column = schema.du() + j;
            scales[j] = data.isConstant(column) ? 0 : common / data.norm(column) / data.unit(column);
        }
        return Blocks.row(scales);
    }

    /** M with a row for each of [features | inputs], such that d M is R⁻ᵀ times what the inputs leave of the features. */
    private Dense leverageFactor(Dense inverse) {
        Dense features = problem.features().expand(inverse);
        if (schema.du() == 0) {
            return perUnit(features, 0);
        }
        Dense inputs = Blocks.minusProduct(
                new Dense(schema.du(), inverse.columns()),
                Blocks.columns(problem.inputEffects(), 0, schema.dx()),
                features);
        return Blocks.stack(perUnit(features, schema.du()), perUnit(inputs, 0));
    }

    private Dense inputFactor() {
        int rank = problem.inputs().rank();
        if (rank == 0) {
            return new Dense(schema.du(), 0);
        }
        Dense transposed = problem.inputs().r().transpose();
        TriangularSolver_DDRM.invertLower(transposed.values(), rank);
        return perUnit(problem.inputs().expand(transposed.transpose()), 0);
    }

    /** Divides each row by the unit of its regressor. */
    private Dense perUnit(Dense rows, int first) {
        Dense result = rows.copy();
        double[] values = result.values();
        for (int i = 0; i < rows.rows(); i++) {
            double unit = data.unit(first + i);
            for (int k = i * rows.columns(); k < (i + 1) * rows.columns(); k++) {
                values[k] /= unit;
            }
        }
        return result;
    }

    private StandardErrors standardErrors(Intervals intervals, Dense factor) {
        Dense inputFactor = intervals.inputLeverage();
        double[] features = Blocks.columnNorms(factor.transpose());
        double[] inputs = IntStream.range(0, schema.du())
                .mapToDouble(k -> Math.hypot(features[schema.dx() + k], Blocks.norm(inputFactor.row(k))))
                .toArray();
        // The intercept is the prediction at zero.
        Dense centre = intervals.centre();
        double intercept = Blocks.norm(new double[] {
            Math.sqrt(intervals.centreLeverage()),
            Blocks.norm(Blocks.product(centre, factor).values()),
            Blocks.norm(Blocks.product(Blocks.columns(centre, schema.dx(), schema.du()), inputFactor)
                    .values())
        });
        Dense levels = intervals.noise().transpose();
        return new StandardErrors(
                Blocks.product(levels, Blocks.row(Arrays.copyOf(features, schema.dx()))),
                Blocks.product(levels, Blocks.row(inputs)),
                Blocks.product(Blocks.row(new double[] {intercept}), intervals.noise()));
    }

    private Dense centre() {
        double[] means = new double[schema.regressors()];
        if (data.settings().intercept()) {
            Arrays.setAll(means, j -> data.moments().mean((schema.du() + j) % means.length));
        }
        return Blocks.row(means);
    }

    private double centreLeverage() {
        return data.settings().intercept() ? 1 / data.moments().weight() : 0;
    }

    private Dense inDataUnits(double[] levels) {
        return Blocks.row(IntStream.range(0, levels.length)
                .mapToDouble(j -> levels[j] * targetUnit(j))
                .toArray());
    }

    private double targetUnit(int target) {
        return data.unit(schema.regressors() + target);
    }
}
