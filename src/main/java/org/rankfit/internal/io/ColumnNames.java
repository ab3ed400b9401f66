package org.rankfit.internal.io;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Finds a table's column by what a user calls it. */
final class ColumnNames {
    private static final int NONE = -1;

    private final String prefix;
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> caseless = new HashMap<>();
    private final RowSource rows;

    ColumnNames(RowSource rows, String prefix) {
        this.rows = rows;
        this.prefix = prefix;
        rows.names().forEach(name -> exact.put(name, exact.size()));
        rows.leftOut().keySet().forEach(name -> exact.put(name, exact.size()));
    }

    /** The column's index in its {@link RowSource}, or −1. */
    int find(String wanted) {
        String name = exact.containsKey(wanted) ? wanted : TextColumns.normalize(wanted.strip());
        if (exact.containsKey(name)) {
            return exact.get(name);
        }
        if (exact.containsKey(prefix + name)
                && (!rows.hasHeader()
                        || TextColumns.ROW_LABELS.equals(rows.leftOut().get(prefix + name)))) {
            return exact.getOrDefault(prefix + name, NONE);
        }
        if (caseless.isEmpty()) {
            exact.forEach((key, index) -> caseless.merge(key.toLowerCase(Locale.ROOT), index, (first, second) -> NONE));
        }
        return caseless.getOrDefault(name.toLowerCase(Locale.ROOT), NONE);
    }
}
