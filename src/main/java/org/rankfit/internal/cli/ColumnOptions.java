package org.rankfit.internal.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.io.TableFormat;
import picocli.CommandLine.Option;

/** The options that name a table's clock, its id and its categories. */
final class ColumnOptions {
    @Option(
            names = "--time",
            paramLabel = "COLUMN",
            split = ",",
            hideParamSyntax = true,
            description = "The clock, or its parts, such as year,month. Default: a column of dates or times.")
    List<String> time = new ArrayList<>();

    @Option(
            names = "--date-order",
            paramLabel = "ORDER",
            description = "dmy, mdy or ymd, for dates such as 01/02/03. Default: the whole column decides.")
    @Nullable
    String dateOrder;

    @Option(names = "--ignore-gaps", description = "Take a series' rows as evenly spaced, and in the file's order.")
    boolean ignoreGaps;

    @Option(
            names = "--id",
            paramLabel = "COLUMN",
            description = "What a row belongs to: a trajectory for each value, or replicates that share a fold.")
    @Nullable
    String id;

    @Option(
            names = "--categorical",
            paramLabel = "A,B",
            split = ",",
            hideParamSyntax = true,
            description = "Columns to fit as categories: an indicator for each level but the first.")
    List<String> categorical = new ArrayList<>();

    TableFormat applyTo(TableFormat given) {
        List<String> parts = FormatOptions.names(time);
        TableFormat format = given.withIgnoreGaps(ignoreGaps).withCategorical(FormatOptions.names(categorical));
        if (!parts.isEmpty()) {
            format = format.withTimeColumn(parts.get(0), parts.stream().skip(1).toArray(String[]::new));
        }
        format = dateOrder == null ? format : format.withDateOrder(dateOrder);
        return id == null ? format : format.withIdColumn(id);
    }
}
