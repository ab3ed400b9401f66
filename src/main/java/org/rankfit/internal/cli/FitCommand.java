package org.rankfit.internal.cli;

import java.io.IOException;
import org.rankfit.Fit;
import org.rankfit.Regression;
import org.rankfit.Summary;
import org.rankfit.io.RegressionFiles;
import org.rankfit.io.SummaryReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "fit",
        customSynopsis = {
            "rankfit fit --x FILE --y FILE [OPTIONS]",
            "       rankfit fit --data FILE --targets A,B [OPTIONS]"
        },
        description = "Fit a multivariate regression y = Ax + c + noise, and find the rank of A.",
        footer = FormatOptions.HELP)
final class FitCommand implements Subcommand {
    @Mixin
    RegressionData data;

    @Mixin
    EstimatorOptions estimator;

    @Mixin
    ModelOptions model;

    @Mixin
    FitOutputs outputs;

    @Mixin
    FormatOptions format;

    @Mixin
    BackendOptions backend;

    @Override
    public void run(Terminal terminal) throws IOException {
        RegressionFiles files = data.files().withFormat(format.format().withDropMissing(model.dropMissing));
        Regression regression =
                model.regression(estimator.estimator()).withRankTest(true).withDirections(outputs.showsDirections());
        outputs.check(data.paths());
        Fit fit;
        try (PendingBackend pending = backend.openInBackground();
                ProgressBar bar = terminal.progress("reading");
                SummaryReader reader = files.withProgress(bar::update).open()) {
            Summary summary = outputs.checked(reader.read(pending.get()));
            bar.restart("fitting");
            fit = regression
                    .withProgress(bar::update)
                    .fit(pending.get(), summary)
                    .withAddedWarnings(reader.warnings());
        }
        outputs.write(fit, terminal);
    }
}
