package org.rankfit.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.summary.Moments;
import org.rankfit.internal.summary.Schema;

/**
 * A summary's factor as the estimators get it: about zero if there is no intercept, standardized if asked, and with the
 * inputs, the features and the targets each divided by a power of two, so that no square overflows.
 */
final class Scaled {
    /** The share of a mean that rounding may leave in each entry, with room to spare. */
    static final double MEAN_ROUNDING = 4 * Math.ulp(1.0);

    /** A column whose part outside the other columns is below this share of its norm depends on them. */
    static final double DEPENDENCE = 1e-12;

    /** The estimators square ratios of the columns' scales. */
    private static final double MAX_SPREAD = 1e100;

    private static final int MAX_COEFFICIENT_EXPONENT = 960;

    private final Schema schema;
    private final Moments moments;
    private final Settings settings;
    /** In the data's units, and often the summary's own: it can be most of the heap. */
    private final Dense factor;

    private final double[] units;
    private final double[] norms;
    private final double[] divisors;
    private final int featureExponent;
    private final int targetExponent;

    /** The ratio of two columns' norms, the largest and the smallest of their kind. */
    record Spread(double ratio, String largest, String smallest) {
        String describe() {
            String factor = Double.isFinite(ratio) ? String.format(Locale.ROOT, "%.0e", ratio) : "more than 1e308";
            return "scales of " + Words.quote(largest) + " and " + Words.quote(smallest) + " differ by a factor of "
                    + factor;
        }
    }

    Scaled(Schema schema, Moments moments, Settings settings) {
        this.schema = schema;
        this.moments = moments;
        this.settings = settings;
        factor = settings.intercept() ? moments.factor() : moments.factorAboutZero();
        norms = Blocks.columnNorms(factor);
        if (!Double.isFinite(moments.weight())
                || !moments.offset().isFinite()
                || !Blocks.row(norms).isFinite()) {
            throw new IllegalArgumentException(
                    "the values or weights are too large to add up in a double: rescale them");
        }
        units = new double[schema.width()];
        Arrays.fill(units, 1);
        Arrays.setAll(norms, j -> norms[j] > meanRounding(j) ? norms[j] : 0);
        scale(0, schema.du(), settings.standardize());
        featureExponent = scale(schema.du(), schema.regressors(), settings.standardize());
        // A known σ holds for every target in its own units.
        targetExponent = scale(schema.regressors(), schema.width(), settings.standardize() && settings.sigma() == null);
        requireRange();
        // Dividing by infinity clears a constant column.
        divisors = new double[units.length];
        Arrays.setAll(divisors, j -> norms[j] == 0 ? Double.POSITIVE_INFINITY : units[j]);
    }

    private Scaled(Scaled other, Settings settings) {
        this.settings = settings;
        schema = other.schema;
        moments = other.moments;
        factor = other.factor;
        units = other.units;
        norms = other.norms;
        divisors = other.divisors;
        featureExponent = other.featureExponent;
        targetExponent = other.targetExponent;
    }

    /** The same data for another estimator. */
    Scaled withRecipe(Recipe recipe) {
        return new Scaled(this, settings.withRecipe(recipe));
    }

    /** The JIT vectorises a loop only if all its arrays have the same index. Adding zero turns −0 into 0. */
    private static void divide(double[] row, double[] divisors) {
        for (int j = 0; j < row.length; j++) {
            row[j] = row[j] / divisors[j] + 0.0;
        }
    }

    /** Chooses the units of these columns, and returns the exponent of the power of two that they share. */
    private int scale(int from, int to, boolean standardize) {
        double largest = 0;
        double largestNorm = Arrays.stream(norms, from, to).max().orElse(0);
        for (int j = from; j < to; j++) {
            if (standardize && largestNorm > 0) {
                // A constant column may vary in held-out rows, so it too needs a unit of the data's size.
                units[j] = (norms[j] > 0 ? norms[j] : largestNorm) / Math.sqrt(moments.weight());
            }
            largest = Math.max(largest, norms[j] / units[j]);
        }
        int exponent = largest == 0 ? 0 : Math.getExponent(largest);
        for (int j = from; j < to; j++) {
            units[j] = Math.scalb(units[j], exponent);
            // Zero is kept for constant columns.
            norms[j] = norms[j] == 0 ? 0 : Math.max(Double.MIN_VALUE, norms[j] / units[j]);
        }
        return exponent;
    }

    private void requireRange() {
        for (Spread spread : List.of(spread(0, schema.du()), featureSpread(), targetSpread())) {
            if (spread.ratio > MAX_SPREAD) {
                throw new IllegalArgumentException("the " + spread.describe()
                        + ", which is too much for one matrix: use `withStandardize` without `withSigma`,"
                        + " or rescale them");
            }
        }
        if (Math.abs(coefficientExponent()) > MAX_COEFFICIENT_EXPONENT) {
            throw outOfRange();
        }
    }

    static IllegalArgumentException outOfRange() {
        return new IllegalArgumentException("the coefficients are outside the range of a double, as the features and"
                + " the targets differ too much in scale: rescale them");
    }

    Schema schema() {
        return schema;
    }

    Moments moments() {
        return moments;
    }

    Settings settings() {
        return settings;
    }

    /** The number of the factor's rows. It has the form of {@link Moments#factor}, and a constant column is zero. */
    int rows() {
        return factor.rows();
    }

    /** A copy of a block of the factor. */
    Dense block(int firstRow, int firstColumn, int height, int width) {
        Dense block = new Dense(height, width);
        copy(firstRow, firstColumn, height, block);
        return block;
    }

    private void copy(int firstRow, int firstColumn, int height, Dense block) {
        int width = block.columns();
        double[] own = Arrays.copyOfRange(divisors, firstColumn, firstColumn + width);
        double[] row = new double[width];
        for (int i = 0; i < height; i++) {
            System.arraycopy(factor.values(), (firstRow + i) * factor.columns() + firstColumn, row, 0, width);
            divide(row, own);
            System.arraycopy(row, 0, block.values(), i * width, width);
        }
    }

    /** A copy of some of the factor's columns. */
    Dense columns(int from, int to) {
        return block(0, from, rows(), to - from);
    }

    /** The same, for columns that are too many to copy. */
    Panels panels(Engine engine, int from, int to) {
        return new Panels(engine, rows(), to - from, (first, panel) -> copy(0, from + first, rows(), panel));
    }

    /** What 1 in this column of the factor is in the data. */
    double unit(int column) {
        return units[column];
    }

    double norm(int column) {
        return norms[column];
    }

    /** What takes each of these columns to the norm 1; zero for a constant one. */
    double[] inverseNorms(int from, int to) {
        return Arrays.stream(norms, from, to)
                .map(norm -> norm == 0 ? 0 : 1 / norm)
                .toArray();
    }

    /** How much of a column can be rounding error. */
    double tolerance(int column) {
        return DEPENDENCE * norms[column] + meanRounding(column);
    }

    /** The norm of the error that rounding each entry leaves in a column with a large mean, with room to spare. */
    double meanRounding(int column) {
        return MEAN_ROUNDING * Math.abs(moments.mean(column)) / units[column] * Math.sqrt(moments.weight());
    }

    /** The rows that are left once the intercept has taken its one. */
    long freeRows() {
        return moments.count() - (settings.intercept() ? 1 : 0);
    }

    int featureExponent() {
        return featureExponent;
    }

    int targetExponent() {
        return targetExponent;
    }

    int coefficientExponent() {
        return targetExponent - featureExponent;
    }

    Spread featureSpread() {
        return spread(schema.du(), schema.regressors());
    }

    Spread targetSpread() {
        return spread(schema.regressors(), schema.width());
    }

    private Spread spread(int from, int to) {
        int smallest = -1;
        int largest = -1;
        for (int j = from; j < to; j++) {
            if (!isConstant(j)) {
                smallest = smallest < 0 || norms[j] < norms[smallest] ? j : smallest;
                largest = largest < 0 || norms[j] >= norms[largest] ? j : largest;
            }
        }
        if (largest < 0) {
            return new Spread(1, "", "");
        }
        return new Spread(norms[largest] / norms[smallest], schema.name(largest), schema.name(smallest));
    }

    /** Constant to rounding, or, without an intercept, all zero. */
    boolean isConstant(int column) {
        return norms[column] == 0;
    }
}
