package org.rankfit.internal.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rankfit.Comparison;
import org.rankfit.Estimator;
import org.rankfit.Regression;
import org.rankfit.Summary;
import org.rankfit.SystemIdentification;
import org.rankfit.internal.io.Json;
import org.rankfit.io.SummaryReader;
import org.rankfit.io.TableFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "compare",
        customSynopsis = {
            "rankfit compare --x FILE --y FILE [OPTIONS]",
            "       rankfit compare --data FILE --targets A,B [OPTIONS]",
            "       rankfit compare --states FILE... [--inputs FILE...] [--lags P] [OPTIONS]"
        },
        description = {
            "Cross-validate every estimator on your data, and show its error and rank.",
            "A system is validated forward in time: each block is predicted from those before it."
        },
        footer = FormatOptions.HELP)
final class CompareCommand implements Subcommand {
    @Mixin
    RegressionData regression;

    @Mixin
    SystemData system;

    @Option(names = "--folds", paramLabel = "K", description = "The number of folds, or blocks of time. Default: 5.")
    int folds = 5;

    @Mixin
    ModelOptions model;

    @Option(names = "--json", description = "Print JSON in place of the table.")
    boolean json;

    @Mixin
    FormatOptions format;

    @Mixin
    BackendOptions backend;

    @Override
    public void run(Terminal terminal) throws IOException {
        if (regression.isGiven() == system.isGiven()) {
            throw new IllegalArgumentException("give either a regression's data (--x and --y, or --data and --targets)"
                    + " or a system's (--states)" + (system.isGiven() ? ", not options of both" : ""));
        }
        TableFormat tables = format.format().withDropMissing(model.dropMissing);
        SystemIdentification identification = system.withLags(model.identification(Estimator.shrinkage()));
        Regression settings = model.regression(Estimator.shrinkage());
        Comparison comparison;
        List<String> warnings;
        try (PendingBackend pending = backend.openInBackground();
                ProgressBar bar = terminal.progress("reading");
                SummaryReader reader = system.isGiven()
                        ? system.files(identification)
                                .withFormat(tables)
                                .withProgress(bar::update)
                                .open()
                        : regression
                                .files()
                                .withFormat(tables)
                                .withProgress(bar::update)
                                .open()) {
            List<Summary> parts = reader.readFolds(pending.get(), folds);
            bar.restart("comparing");
            comparison = system.isGiven()
                    ? identification.withProgress(bar::update).compare(pending.get(), parts)
                    : settings.withProgress(bar::update).compare(pending.get(), parts);
            warnings = Stream.concat(reader.warnings().stream(), comparison.warnings().stream())
                    .toList();
        }
        if (json) {
            Json.write(terminal.out(), toJson(comparison, warnings));
        } else {
            print(comparison, terminal);
        }
        terminal.warn(warnings);
    }

    private void print(Comparison comparison, Terminal terminal) throws IOException {
        double least = comparison.scores().get(0).error();
        TextTable table = new TextTable("estimator", "error", "vs best", "rank", "setting");
        for (Comparison.Score score : comparison.scores()) {
            double ratio = score.error() == least ? 1 : score.error() / least;
            table.row(score.estimator().name(), score.error(), ratio, score.rank(), setting(score.estimator()));
        }
        table.print(terminal);
        Estimator best = comparison.best();
        terminal.println("\nerror: the root mean square of the held-out residuals, over " + folds
                + (system.isGiven() ? " blocks of time, one step ahead." : " folds."));
        terminal.println(
                "rank: of the fit to all rows. Each estimator gets its best setting, which flatters it a little.");
        terminal.println(("The least error comes from --estimator " + best.name() + " " + setting(best)).strip());
    }

    /** The flag that repeats a tuned setting, if there is one. */
    private static String setting(Estimator estimator) {
        if (estimator.rank().isPresent()) {
            return "--rank " + estimator.rank().getAsInt();
        }
        return estimator.penalty().isPresent()
                ? "--penalty " + estimator.penalty().getAsDouble()
                : "";
    }

    private Map<String, Object> toJson(Comparison comparison, List<String> warnings) {
        Map<String, Object> result = new LinkedHashMap<>();
        result.put("folds", folds);
        result.put("best", comparison.best().name());
        result.put(
                "scores",
                comparison.scores().stream().map(CompareCommand::toJson).toList());
        result.put("warnings", warnings);
        return result;
    }

    private static Map<String, Object> toJson(Comparison.Score score) {
        Map<String, Object> result = new LinkedHashMap<>();
        result.put("estimator", score.estimator().name());
        result.put("error", score.error());
        result.put("rank", score.rank());
        Map<String, Object> settings = new LinkedHashMap<>();
        score.estimator().rank().ifPresent(rank -> settings.put("rank", rank));
        score.estimator().penalty().ifPresent(penalty -> settings.put("penalty", penalty));
        result.put("settings", settings);
        return result;
    }
}
