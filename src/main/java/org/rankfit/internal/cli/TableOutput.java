package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.io.Table;
import picocli.CommandLine.Option;

/** The option of the commands whose result is a table. */
final class TableOutput {
    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Write a .csv, .tsv or .npy file instead of printing CSV.")
    @Nullable
    Path file;

    OutputPaths check(@Nullable Path... inputs) throws IOException {
        return new OutputPaths(Stream.of(inputs).flatMap(Stream::ofNullable).toList()).claim("--out", file);
    }

    void write(Table table, Terminal terminal) throws IOException {
        if (file == null) {
            table.write(terminal.out());
        } else {
            table.write(file);
        }
        terminal.warn(table.warnings());
    }
}
