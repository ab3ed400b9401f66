package org.rankfit.internal.paper;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.plot.Axis;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.Series;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepRow;
import org.rankfit.sweep.SweepSpec;
import org.rankfit.theory.Bounds;

/** The error of T-LSE beside its bound, against n and against d. Each point has one fixed A and X. */
final class Tightness {
    private static final int[] SAMPLES = {200, 350, 500, 1000, 2000, 3500, 5000, 10_000};
    private static final int[] SIZES = {20, 30, 40, 50, 60, 80, 100};

    private Tightness() {}

    static void run(Output output) throws IOException {
        output.page()
                .heading("Tightness of the bound for tlse")
                .paragraph(
                        "These errors are not relative. The dashed line is the theorem's bound with its open constant"
                                + " set to 1, which makes it a rate and no guarantee. The CSV files also have the bound with the"
                                + " constants of the proof.");
        Draws draws = new Draws();
        DMatrixRMaj a = draws.lowRank(50, 0);
        List<double[]> byN = new ArrayList<>();
        for (int n : SAMPLES) {
            byN.add(measure(output, n, a, draws.normal(n, 50)));
        }
        show(
                output,
                "n",
                byN,
                Chart.of(
                        "Error and bound against n (d = 50, r = 10)",
                        Axis.log("samples n"),
                        Axis.log("squared error")));
        List<double[]> byD = new ArrayList<>();
        for (int d : SIZES) {
            byD.add(measure(output, d, draws.lowRank(d, 0), draws.normal(5000, d)));
        }
        show(
                output,
                "d",
                byD,
                Chart.of(
                        "Error and bound against d (n = 5000, r = 10)",
                        Axis.linear("dimension d"),
                        Axis.linear("squared error")));
    }

    /** One row of the table that {@link #show} writes. */
    private static double[] measure(Output output, int position, DMatrixRMaj a, DMatrixRMaj x) throws IOException {
        SweepSpec spec = SweepSpec.builder()
                .with("scenario", "regression")
                .with("matrix", Matrix.fromEjml(a))
                .with("design", Matrix.fromEjml(x))
                .with("sigma", 1.0)
                .with("estimators", "shrinkage", "tlse")
                .with("trials", 30)
                .build();
        List<SweepRow> rows = Sweep.of(spec).run(output.backend()).rows();
        DMatrixRMaj covariance = new DMatrixRMaj(x.numCols, x.numCols);
        CommonOps_DDRM.multTransA(1.0 / x.numRows, x, x, covariance);
        Bounds bounds = Bounds.regression(Matrix.fromEjml(a), Matrix.fromEjml(covariance));
        double scale = SpecializedOps_DDRM.elementSumSq(a);
        return new double[] {
            position,
            scale * rows.get(0).errorMean(),
            scale * rows.get(0).errorSd(),
            scale * rows.get(1).errorMean(),
            scale * rows.get(1).errorSd(),
            bounds.rate(Bounds.Method.TLSE, x.numRows).value(),
            bounds.upperBound(Bounds.Method.TLSE, x.numRows).value()
        };
    }

    private static void show(Output output, String key, List<double[]> rows, Chart empty) throws IOException {
        double[][] columns = Dense.of(rows.toArray(double[][]::new)).transpose().toArray();
        output.columns(
                "tightness-" + key,
                List.of(key, "shrinkage_mean", "shrinkage_sd", "tlse_mean", "tlse_sd", "rate", "upper_bound"),
                columns);
        output.plot(
                "tightness-" + key,
                empty.with(Series.line("shrinkage", columns[0], columns[1]).withErrors(columns[2]))
                        .with(Series.line("tlse", columns[0], columns[3]).withErrors(columns[4]))
                        .with(Series.dashed("bound for tlse, constant 1", columns[0], columns[5])));
    }
}
