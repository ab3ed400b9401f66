package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.Denoising;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Digits;
import org.rankfit.io.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "denoise",
        customSynopsis = "rankfit denoise FILE (--threshold XI | --rank K | --sigma S) [OPTIONS]",
        description = "Drop the small singular values of any matrix, and print what is left as CSV.",
        footer = FormatOptions.HELP)
final class DenoiseCommand implements Subcommand {
    @Parameters(paramLabel = "FILE", description = "A table, or a model (.json), whose coefficients are then taken.")
    Path file;

    @Option(names = "--threshold", paramLabel = "XI", description = "Keep the singular values above XI.")
    @Nullable
    Double threshold;

    @Option(names = "--rank", paramLabel = "K", description = "Keep the K largest.")
    @Nullable
    Integer rank;

    @Option(
            names = "--sigma",
            paramLabel = "S",
            description = "Keep those that stand out from Gaussian noise with standard deviation S in each entry.")
    @Nullable
    Double sigma;

    @Option(
            names = "--delta",
            paramLabel = "D",
            description = "With --sigma, the probability that noise passes the threshold. Default: 0.05.")
    @Nullable
    Double delta;

    @Option(names = "--drop-missing", description = "Drop rows with a missing value instead of refusing them.")
    boolean dropMissing;

    @Mixin
    TableOutput output;

    @Mixin
    FormatOptions format;

    @Mixin
    BackendOptions backend;

    @Override
    public void run(Terminal terminal) throws IOException {
        Denoising denoising = delta == null ? rule() : rule().withDelta(delta);
        output.check(file);
        Table table;
        Denoising.Result result;
        try (PendingBackend pending = backend.openInBackground()) {
            table = read();
            result = denoising.apply(pending.get(), table.values());
        }
        Matrix kept = result.matrix();
        output.write(Table.of(table.names(), kept), terminal);
        terminal.warn(table.warnings());
        terminal.tell("kept " + result.rank() + " of " + Math.min(kept.rows(), kept.columns()) + " singular values"
                + (result.threshold().isPresent()
                        ? ", those above " + Digits.number(result.threshold().getAsDouble())
                        : ""));
    }

    private Denoising rule() {
        if (Stream.of(threshold, rank, sigma).filter(Objects::nonNull).count() != 1) {
            throw new IllegalArgumentException("give exactly one of --threshold, --rank and --sigma");
        }
        if (threshold != null) {
            return Denoising.byThreshold(threshold);
        }
        return rank != null ? Denoising.byRank(rank) : Denoising.bySigma(Objects.requireNonNull(sigma));
    }

    private Table read() throws IOException {
        if (file.toString().toLowerCase(Locale.ROOT).endsWith(".json")) {
            Fit fit = Fit.load(file);
            return Table.of(fit.features(), fit.coefficients());
        }
        return Table.read(file, format.format().withDropMissing(dropMissing));
    }
}
