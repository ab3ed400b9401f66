package org.rankfit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.device.Backend;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.fit.Fitter;
import org.rankfit.internal.identify.Identifier;
import org.rankfit.internal.identify.Wishes;
import org.rankfit.internal.summary.Accumulator;
import org.rankfit.internal.summary.Categories;
import org.rankfit.internal.summary.Excerpt;
import org.rankfit.internal.summary.Moments;
import org.rankfit.internal.summary.Rows;
import org.rankfit.internal.summary.Schema;
import org.rankfit.internal.summary.Summariser;

/**
 * All that any estimator needs of a data set: its counts, its means and a triangular factor of its scatter. For p
 * columns that is at most about p² numbers, however many rows there were. That of a system also keeps up to 4096
 * of its instants, to check a fit's residuals.
 *
 * <p>Summaries merge, and one summary serves fits with any settings. That of a system comes from {@link
 * SystemIdentification#trajectoryBuilder}. A summary is immutable, holds no native memory, and is safe to share between
 * threads. Its serialised form is for transport between JVMs with the same version of rankfit.
 */
public final class Summary implements Serializable {
    private static final long serialVersionUID = 1;

    /** The columns. */
    private final Schema schema;

    /** The numbers. */
    private final Moments moments;

    /** Some of a system's instants, in which a fit looks at its residuals. */
    private final Excerpt excerpt;

    /** A regression's first rows, for the rank test's warnings. Only a reader of files keeps them. */
    private final transient @Nullable Rows firstRows;

    Summary(Schema schema, Moments moments) {
        this(schema, moments, Excerpt.NONE);
    }

    Summary(Schema schema, Moments moments, Excerpt excerpt) {
        this(schema, moments, excerpt, null);
    }

    private Summary(Schema schema, Moments moments, Excerpt excerpt, @Nullable Rows firstRows) {
        this.firstRows = firstRows;
        this.excerpt = excerpt;
        this.schema = schema;
        this.moments = moments;
    }

    /**
     * Summarises a regression, with columns named x1, x2, … and y1, y2, …
     *
     * @param backend where the work is done
     * @param x the features, n × dx
     * @param y the targets, n × dy
     * @return the summary
     * @throws IllegalArgumentException if the numbers of rows differ, or a value is not finite
     */
    public static Summary of(Backend backend, Matrix x, Matrix y) {
        try (Builder builder = builder(backend, x.columns(), y.columns())) {
            return builder.add(x, y).build();
        }
    }

    /**
     * Starts the summary of a regression.
     *
     * @param backend where the work is done; it must stay open while the builder is in use
     * @param features the names of the dx ≥ 1 features
     * @param targets the names of the dy ≥ 1 targets
     * @return a builder with no rows
     * @throws IllegalArgumentException if a list is empty
     */
    public static Builder builder(Backend backend, List<String> features, List<String> targets) {
        return new Builder(
                backend, new Accumulator(DeviceAccess.engine(backend), Schema.regression(features, targets)));
    }

    /**
     * Starts the summary of a regression, with columns named x1, x2, … and y1, y2, …
     *
     * @param backend where the work is done; it must stay open while the builder is in use
     * @param features dx, at least 1
     * @param targets dy, at least 1
     * @return a builder with no rows
     * @throws IllegalArgumentException if a size is below 1
     */
    public static Builder builder(Backend backend, int features, int targets) {
        return new Builder(
                backend, new Accumulator(DeviceAccess.engine(backend), Schema.regression(features, targets)));
    }

    /**
     * Combines two summaries in O(p³). The order of merges changes a fit by rounding at most.
     *
     * @param backend where the work is done
     * @param other a summary with the same columns
     * @return the summary of the rows of both
     * @throws IllegalArgumentException if the columns differ in number, name or order
     */
    public Summary merge(Backend backend, Summary other) {
        schema.requireSame(other.schema);
        try (Summariser summariser = new Summariser(DeviceAccess.engine(backend))) {
            return new Summary(schema, summariser.merge(moments, other.moments), excerpt.merge(other.excerpt, schema));
        }
    }

    /** {@return the number of rows with a positive weight, or of a system's transitions} */
    public long samples() {
        return moments.count();
    }

    /** {@return the names of the features; for a system, those of its states at each lag} */
    public List<String> features() {
        return schema.features();
    }

    /** {@return the names of the targets, or of a system's states} */
    public List<String> targets() {
        return schema.targets();
    }

    /** {@return the names of a system's inputs; none for a regression} */
    public List<String> inputs() {
        return schema.inputNames();
    }

    /** {@return a system's number of lags, or 0 for a regression} */
    public int lags() {
        return schema.lags();
    }

    /** {@return Q, the number of lags of a system's inputs; 1 if there are no inputs} */
    public int inputLags() {
        return schema.inputLags();
    }

    /** {@return whether a transition holds the inputs of the instant that it predicts} */
    public boolean hasFeedthrough() {
        return schema.feedthrough();
    }

    /** {@return the levels of each category whose indicators are among the columns} See {@link #withLevels}. */
    public Map<String, List<String>> levels() {
        return schema.categories().levels();
    }

    /**
     * Declares columns to be the indicators of categories. A fit then remembers the levels, and can predict from a
     * table that holds them as text. Summaries of files have their levels already.
     *
     * @param levels for each category A, its levels; each but the first must have a column "A=level" of zeros and ones
     * @return a changed copy
     * @throws IllegalArgumentException if a level repeats, or its column is missing
     */
    public Summary withLevels(Map<String, List<String>> levels) {
        return new Summary(schema.with(new Categories(levels)), moments, excerpt, firstRows);
    }

    Schema schema() {
        return schema;
    }

    Moments moments() {
        return moments;
    }

    /** This summary, for a system with these wishes. */
    Identifier.Data data(Wishes wishes) {
        wishes.requireSuitable(schema);
        return new Identifier.Data(new Fitter.Data(schema, moments, firstRows), excerpt);
    }

    /** This summary, for settings that expect these lags. */
    Fitter.Data data(int lags) {
        if (lags != lags()) {
            throw new IllegalArgumentException("this summary has " + schema.shape() + ", so it must be fitted by "
                    + (lags() == 0
                            ? "Regression"
                            : "SystemIdentification with " + schema.terms().calls()));
        }
        return new Fitter.Data(schema, moments, firstRows);
    }

    /** {@return the sizes} */
    @Override
    public String toString() {
        return "summary of " + samples() + " samples with " + schema.shape();
    }

    /**
     * Takes a regression's rows as they arrive, in memory that does not grow with their number. It belongs to one
     * thread. A call that is refused adds nothing, and the builder stays usable. Once its backend is closed, it throws {@link IllegalStateException}.
     *
     * <p>A row with weight w is taken to have noise of variance σ²/w. One with weight 0 is left out.
     */
    public static final class Builder implements AutoCloseable {
        static {
            FitAccess.install(new FitInsides());
        }

        private final Backend backend;
        private final Accumulator rows;

        private Builder(Backend backend, Accumulator rows) {
            this.backend = backend;
            this.rows = rows;
        }

        Accumulator rows() {
            return rows;
        }

        /**
         * Adds a row with weight 1. The arrays are copied, so the caller can reuse them.
         *
         * @param x its dx features
         * @param y its dy targets
         * @return this builder
         * @throws IllegalArgumentException if a length is wrong, or a value is not finite
         */
        public Builder add(double[] x, double[] y) {
            return add(x, y, 1);
        }

        /**
         * Adds a weighted row.
         *
         * @param x its dx features
         * @param y its dy targets
         * @param weight finite and at least 0
         * @return this builder
         * @throws IllegalArgumentException if a length is wrong, a value is not finite, or the weight is negative
         */
        public Builder add(double[] x, double[] y, double weight) {
            open().add(x, y, weight);
            return this;
        }

        /**
         * Adds a block of rows with weight 1.
         *
         * @param x the features, n × dx
         * @param y the targets, n × dy
         * @return this builder
         * @throws IllegalArgumentException if a shape is wrong, or a value is not finite
         */
        public Builder add(Matrix x, Matrix y) {
            double[] ones = new double[x.rows()];
            Arrays.fill(ones, 1);
            return add(x, y, ones);
        }

        /**
         * Adds a block of weighted rows.
         *
         * @param x the features, n × dx
         * @param y the targets, n × dy
         * @param weights n values, finite and at least 0
         * @return this builder
         * @throws IllegalArgumentException if a shape is wrong, a value is not finite, or a weight is negative
         */
        public Builder add(Matrix x, Matrix y, double[] weights) {
            open().add(x.dense(), y.dense(), weights);
            return this;
        }

        /** {@return the summary of all rows so far} More can be added afterwards. */
        public Summary build() {
            return new Summary(open().schema(), rows.moments(), Excerpt.NONE, rows.firstRows());
        }

        /** Frees the device memory in use since the last {@link #build()}. Later calls throw IllegalStateException. */
        @Override
        public void close() {
            rows.close();
        }

        /** Throws once the backend is closed. */
        private Accumulator open() {
            DeviceAccess.engine(backend);
            return rows;
        }
    }
}
