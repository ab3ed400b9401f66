package org.rankfit.internal.paper;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SpecializedOps_DDRM;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.HostSvd;
import org.rankfit.internal.plot.Axis;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.Series;
import org.rankfit.theory.DenoisingBounds;

/** The paper's denoising bound and Chatterjee's, against the threshold (1 + τ)‖Z‖₂. */
final class DenoisingCurves {
    private static final int SIZE = 50;
    private static final int TRIALS = 100;
    private static final double[] TAUS = {0.01, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10};

    private final double[] chatterjee = new double[TAUS.length];
    private final double[] paper = new double[TAUS.length];
    private final double[] error = new double[TAUS.length];

    private DenoisingCurves() {}

    static void run(Output output) throws IOException {
        DenoisingCurves means = new DenoisingCurves();
        Draws draws = new Draws();
        DMatrixRMaj a = draws.lowRank(SIZE, -1);
        for (int trial = 0; trial < TRIALS; trial++) {
            means.addTrial(a, CommonOps_DDRM.add(a, draws.normal(SIZE, SIZE), null));
        }
        output.columns(
                "denoising",
                List.of("tau", "chatterjee_bound", "paper_bound", "error"),
                TAUS,
                means.chatterjee,
                means.paper,
                means.error);
        output.page()
                .heading("Denoising bounds")
                .paragraph(
                        "A 50 × 50 matrix of rank 10 gets standard normal noise Z, and loses its singular values below"
                                + " (1 + τ)‖Z‖₂. The curves are means of 100 draws of Z.");
        output.plot(
                "denoising",
                Chart.of("Denoising bounds against the threshold", Axis.log("τ"), Axis.log("squared error"))
                        .with(Series.line("true error", TAUS, means.error))
                        .with(Series.dashed("the paper's bound", TAUS, means.paper))
                        .with(Series.dashed("Chatterjee's bound", TAUS, means.chatterjee)));
    }

    private void addTrial(DMatrixRMaj a, DMatrixRMaj estimate) {
        DenoisingBounds bounds = DenoisingBounds.of(Matrix.fromEjml(a), Matrix.fromEjml(estimate));
        HostSvd svd = HostSvd.of(Blocks.dense(estimate));
        for (int i = 0; i < TAUS.length; i++) {
            double threshold = (1 + TAUS[i]) * bounds.noiseNorm();
            double[] kept = Arrays.stream(svd.values().values())
                    .map(s -> s >= threshold ? s : 0)
                    .toArray();
            DMatrixRMaj scaled = Blocks.view(svd.u().copy());
            CommonOps_DDRM.multCols(scaled, kept);
            DMatrixRMaj residual = a.copy();
            CommonOps_DDRM.multAddTransB(-1, scaled, Blocks.view(svd.v()), residual);
            int rank = (int) Arrays.stream(kept).filter(s -> s > 0).count();
            chatterjee[i] += bounds.chatterjee(TAUS[i]).value() / TRIALS;
            paper[i] += bounds.truncatedByNoiseNorm(rank).value() / TRIALS;
            error[i] += SpecializedOps_DDRM.elementSumSq(residual) / TRIALS;
        }
    }
}
