package org.rankfit.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.rankfit.Directions;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.SystemFit;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Digits;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.plot.HtmlPage;

/** A heat map of the coefficients, built from the loadings so that a large A is never formed. */
final class CoefficientsSection {
    private static final int MOST_FEATURES = 40;
    private static final int MOST_TARGETS = 36;
    private static final int MOST_IN_TABLE = 10;

    private CoefficientsSection() {}

    static void add(HtmlPage page, Fit fit) {
        page.heading("Coefficients");
        if (fit.rank() == 0) {
            page.paragraph("All are zero.");
            return;
        }
        Directions directions = fit.directions();
        Dense features = dense(directions.standardizedFeatureLoadings());
        Dense targets = dense(directions.standardizedTargetLoadings());
        int[] rows = strongest(features, targets, MOST_FEATURES);
        int[] columns = strongest(targets, features, MOST_TARGETS);
        String units = directions.explainedVariance().length > 0 ? "standard deviation" : "unit";
        page.paragraph("A row for each of the " + ShownColumns.features(fit) + " and a column for each of the "
                + ShownColumns.targets(fit) + ". A cell says by how many " + units
                + "s the column moves when the row rises"
                + " by one " + units + " and the others stay."
                + some(rows, features, "rows") + some(columns, targets, "columns"));
        page.heatMap(
                "Coefficients",
                ShownColumns.featureNames(fit, rows),
                ShownColumns.targetNames(fit, columns),
                Blocks.productWithTranspose(pick(features, rows), pick(targets, columns)));
        if (features.rows() <= MOST_IN_TABLE && targets.rows() <= MOST_IN_TABLE) {
            addTable(page, fit, rows, columns);
        }
    }

    /** The whole of a small model. */
    private static void addTable(HtmlPage page, Fit fit, int[] rows, int[] columns) {
        List<List<String>> lines = new ArrayList<>();
        double[][] slopes = fit.coefficients().transpose().toArray();
        Arrays.stream(rows).forEach(i -> lines.add(line(fit.features().get(i), slopes[i])));
        if (fit instanceof SystemFit system) {
            double[][] effects =
                    FitAccess.model(fit).terms().inputCoefficients().transpose().toArray();
            for (int i = 0; i < Math.min(effects.length, MOST_FEATURES); i++) {
                lines.add(line(system.inputColumns().get(i), effects[i]));
            }
        }
        lines.add(line("intercept", fit.intercept()));
        page.paragraph("In the data's own units:");
        page.table(
                Stream.concat(Stream.of(""), ShownColumns.targetNames(fit, columns).stream())
                        .toList(),
                lines);
    }

    private static List<String> line(String name, double[] values) {
        return Stream.concat(Stream.of(name), Arrays.stream(values).mapToObj(Digits::number))
                .toList();
    }

    private static String some(int[] shown, Dense loadings, String what) {
        return shown.length < loadings.rows()
                ? " Of " + loadings.rows() + " " + what + ", these " + shown.length + " have the largest effects."
                : "";
    }

    /** The rows that weigh most, with each direction weighted by the other side's norm, in the data's order. */
    private static int[] strongest(Dense loadings, Dense other, int most) {
        double[] weights = Blocks.columnNorms(other);
        double[] sizes = new double[loadings.rows()];
        for (int i = 0; i < sizes.length; i++) {
            for (int k = 0; k < weights.length; k++) {
                sizes[i] += Math.pow(loadings.get(i, k) * weights[k], 2);
            }
        }
        return Arrays.stream(ShownColumns.largest(sizes, most)).sorted().toArray();
    }

    private static Dense pick(Dense matrix, int[] rows) {
        return Dense.of(Arrays.stream(rows).mapToObj(matrix::row).toArray(double[][]::new));
    }

    private static Dense dense(Matrix matrix) {
        return new Dense(matrix.rows(), matrix.columns(), matrix.toRowMajor());
    }
}
