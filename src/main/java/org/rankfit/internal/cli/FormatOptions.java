package org.rankfit.internal.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.io.TableFormat;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that reads tables. */
final class FormatOptions {
    static final String HELP =
            "%nA table is CSV, TSV, .xlsx, Parquet or .npy. FILE:NAME is a sheet of a workbook, or a variable of a .mat or .npz file."
                    + " '-' is standard input. A table's layout is"
                    + " detected; the options for reading it override that, for every file.";

    @Option(
            names = "--delimiter",
            paramLabel = "CHAR",
            description = "comma, semicolon, tab, space, pipe or a character.")
    @Nullable
    String delimiter;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
    @Nullable
    String decimal;

    @Option(names = "--encoding", paramLabel = "NAME", description = "Such as utf-8, utf-16 or windows-1251.")
    @Nullable
    String encoding;

    @Option(names = "--header", description = "The first row holds names, even if they are numbers.")
    boolean header;

    @Option(names = "--no-header", description = "The first row is data.")
    boolean noHeader;

    @Option(names = "--skip-rows", paramLabel = "N", description = "Pass over N lines at the top.")
    int skipRows;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook. Default: the first.")
    @Nullable
    String sheet;

    @Option(
            names = "--missing",
            paramLabel = "CODES",
            split = ",",
            hideParamSyntax = true,
            description = "More spellings of a missing value, such as -9999,***.")
    List<String> missing = new ArrayList<>();

    @Mixin
    ColumnOptions columns = new ColumnOptions();

    TableFormat format() {
        if (header && noHeader) {
            throw new IllegalArgumentException("give --header or --no-header, not both");
        }
        TableOptions parsed = TableOptions.DEFAULTS
                .withDelimiter(delimiter)
                .withDecimal(decimal)
                .withEncoding(encoding);
        TableFormat format = TableFormat.detected().withSkipRows(skipRows).withMissing(names(missing));
        format = parsed.delimiter() == null ? format : format.withDelimiter(parsed.delimiter());
        format = parsed.decimal() == null ? format : format.withDecimal(parsed.decimal());
        format = parsed.encoding() == null ? format : format.withEncoding(parsed.encoding());
        format = sheet == null ? format : format.withSheet(sheet);
        return columns.applyTo(header || noHeader ? format.withHeader(header) : format);
    }

    /** Column names from a list split at commas, where one that holds a comma stands in double quotes. */
    static List<String> names(List<String> split) {
        return split.stream()
                .map(name -> name.replaceFirst("(?s)^\\s*\"(.*)\"\\s*$", "$1"))
                .toList();
    }
}
