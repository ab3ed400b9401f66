package org.rankfit.internal.paper;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.rankfit.ProgressListener;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Version;
import org.rankfit.internal.io.AtomicFile;
import org.rankfit.internal.plot.HtmlPage;
import org.rankfit.internal.sweep.OutputFolder;

/** Runs every experiment of the paper. */
public final class Paper {
    private interface Experiment {
        void run(Output output) throws IOException;
    }

    private static final List<Experiment> FIGURES = List.of(
            output -> Adaptivity.regression(output, 10),
            output -> Adaptivity.regression(output, 45),
            Adaptivity::system,
            DenoisingCurves::run,
            Tightness::run);

    private Paper() {}

    /** Fills {@code folder}, replacing an earlier run's files. Returns Table 1 as text, with its header first. */
    public static List<List<String>> reproduce(Backend backend, Path folder, ProgressListener progress)
            throws IOException {
        OutputFolder.create(folder);
        Path report = folder.resolve("report.html");
        AtomicFile.requireWritable(report);
        HtmlPage page = new HtmlPage("Near-optimal Rank Adaptive Inference of High Dimensional Matrices")
                .paragraph("The experiments of Zheng, Jedra and Proutiere (arXiv 2510.08117), run by rankfit "
                        + Version.CURRENT + " on the " + backend.name() + " backend. Unless a section says otherwise,"
                        + " d = 50, n = 1000, δ = 0.05, σ is known, and a point is the mean of 30 trials of"
                        + " ‖Â − A‖² / ‖A‖² in the Frobenius norm. Bars reach one standard deviation of the trials.")
                .paragraph("The paper's estimators are tlse (thresholded least squares), rlse (least squares cut to the"
                        + " true rank) and rsc (rank selection). Beside them stand lse (plain least squares) and"
                        + " shrinkage, the default of rankfit.");
        Output output = new Output(backend, folder, page);
        // Table 1 has about as many trials as all the figures together.
        int steps = 2 * FIGURES.size();
        progress.onProgress(0, steps);
        List<List<String>> table = Alignment.run(output);
        for (int i = 0; i < FIGURES.size(); i++) {
            progress.onProgress(FIGURES.size() + i, steps);
            FIGURES.get(i).run(output);
        }
        page.write(report);
        return table;
    }
}
