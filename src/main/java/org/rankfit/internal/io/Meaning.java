package org.rankfit.internal.io;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;

/**
 * What the user has said about the meaning of a table's columns and cells.
 *
 * @param time the columns of the clock, the coarsest first; empty to look for one
 * @param dateOrder one of {@link #DATE_ORDERS}, or null if the clock's column decides
 * @param ignoreGaps whether the rows are taken as evenly spaced, and in the file's order
 * @param id the column that says to which trajectory or specimen a row belongs
 * @param missing further spellings of a missing value
 * @param categorical the columns that become indicators
 */
public record Meaning(
        List<String> time,
        @Nullable String dateOrder,
        boolean ignoreGaps,
        @Nullable String id,
        List<String> missing,
        List<String> categorical) {
    public static final Meaning NONE = new Meaning(List.of(), null, false, null, List.of(), List.of());

    /** In the order of a {@link Stamp}'s readings. */
    public static final List<String> DATE_ORDERS = List.of("dmy", "mdy", "ymd");

    public Meaning {
        time = List.copyOf(time);
        missing = missing.stream().map(String::strip).toList();
        categorical = List.copyOf(categorical);
    }

    public Meaning withTime(List<String> columns) {
        return new Meaning(columns, dateOrder, ignoreGaps, id, missing, categorical);
    }

    public Meaning withDateOrder(String order) {
        String lower = order.toLowerCase(Locale.ROOT);
        if (!DATE_ORDERS.contains(lower)) {
            throw new IllegalArgumentException(
                    "`withDateOrder` must be dmy, mdy or ymd, but was " + Words.quote(order));
        }
        return new Meaning(time, lower, ignoreGaps, id, missing, categorical);
    }

    public Meaning withIgnoreGaps(boolean ignore) {
        return new Meaning(time, dateOrder, ignore, id, missing, categorical);
    }

    public Meaning withId(String column) {
        return new Meaning(time, dateOrder, ignoreGaps, column, missing, categorical);
    }

    public Meaning withMissing(List<String> codes) {
        return new Meaning(time, dateOrder, ignoreGaps, id, codes, categorical);
    }

    public Meaning withCategorical(List<String> columns) {
        return new Meaning(time, dateOrder, ignoreGaps, id, missing, columns);
    }
}
