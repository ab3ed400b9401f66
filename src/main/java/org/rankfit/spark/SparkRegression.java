package org.rankfit.spark;

import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.rankfit.Fit;
import org.rankfit.Regression;
import org.rankfit.SystemFit;
import org.rankfit.device.Backend;
import org.rankfit.internal.spark.jobs.PredictionColumns;
import org.rankfit.internal.spark.jobs.RegressionRoles;

/**
 * Regression on a Dataset, in one pass. No row leaves its partition: for p columns, about p² numbers do. These settings
 * are immutable, and safe to share between threads.
 *
 * <p>Columns are matched by their exact names. One that holds a Vector or an array of numbers counts as a column for each entry: those of {@code c} are named {@code c[0]}, {@code c[1]} and so on. Bad data is an {@link IllegalArgumentException} that
 * names the partition (from 0), the row in it (from 1) and the column. A job that fails for another reason is an {@link
 * IllegalStateException}.
 */
public final class SparkRegression {
    private final RegressionRoles columns;

    private SparkRegression(RegressionRoles columns) {
        this.columns = columns;
    }

    /**
     * Chooses the columns. Rows have equal weights, and a missing value is refused.
     *
     * @param features the dx ≥ 1 columns of x
     * @param targets the dy ≥ 1 columns of y
     * @return the settings
     * @throws IllegalArgumentException if a list is empty, or a column is named twice
     */
    public static SparkRegression of(List<String> features, List<String> targets) {
        return new SparkRegression(new RegressionRoles(features, targets, null, List.of(), false));
    }

    /**
     * Weights the rows. A row with weight w is taken to have noise of variance σ²/w; one with weight 0 is left out.
     *
     * @param column has values that are finite and at least 0
     * @return a changed copy
     */
    public SparkRegression withWeightColumn(String column) {
        Objects.requireNonNull(column, "column");
        return new SparkRegression(new RegressionRoles(
                columns.features(), columns.targets(), column, columns.categorical(), columns.dropMissing()));
    }

    /**
     * Takes columns as categories whatever they hold. A feature of text or truth values is one anyway. A category A
     * becomes an indicator "A=level" for each level but the first, and its levels cost one more pass over the data.
     *
     * @param names features or targets, such as codes that are numbers
     * @return a changed copy
     */
    public SparkRegression withCategoricalColumns(List<String> names) {
        return new SparkRegression(new RegressionRoles(
                columns.features(), columns.targets(), columns.weight(), names, columns.dropMissing()));
    }

    /**
     * Chooses what becomes of a row with a null or NaN in a chosen column. An infinite value is always refused.
     *
     * @param dropMissing true to drop the row, false to refuse the data
     * @return a changed copy
     */
    public SparkRegression withDropMissing(boolean dropMissing) {
        return new SparkRegression(new RegressionRoles(
                columns.features(), columns.targets(), columns.weight(), columns.categorical(), dropMissing));
    }

    /**
     * Summarises the rows on the executors.
     *
     * @param data a row is a sample
     * @return the summary, with the number of dropped rows
     */
    public SparkSummary summarize(Dataset<Row> data) {
        return new SparkSummary(columns.summarise(data));
    }

    /**
     * Summarises the rows, and fits the summary on the driver.
     *
     * @param backend the driver's, for O(p³) work
     * @param regression the estimator and its settings
     * @param data a row is a sample
     * @return what a local fit to these rows gives, to rounding, with a warning of what was dropped
     */
    public Fit fit(Backend backend, Regression regression, Dataset<Row> data) {
        SparkSummary rows = summarize(data);
        return regression.fit(backend, rows.summary()).withAddedWarnings(rows.warnings());
    }

    /**
     * Adds a column {@code y_predicted} for each target {@code y}. A row with a null or NaN feature gets nulls. As with
     * any transformation nothing runs until an action, which fails if a feature is infinite or a category has a new level.
     *
     * @param fit a regression's
     * @param data has the columns that {@link Fit#features()} names, in any order
     * @return all rows and columns of the data, and the predictions
     * @throws IllegalArgumentException if the fit is a system's, a feature is absent, or a new name is taken
     */
    public static Dataset<Row> predict(Fit fit, Dataset<Row> data) {
        if (fit instanceof SystemFit) {
            throw new IllegalArgumentException("this fit is a system's: call SparkIdentification.predict");
        }
        return PredictionColumns.byTarget(fit, data);
    }
}
