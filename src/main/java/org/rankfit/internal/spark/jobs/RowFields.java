package org.rankfit.internal.spark.jobs;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.summary.Categories;

/** Reads the leading columns of a row as one array of numbers. */
record RowFields(List<Field> all) implements Serializable {
    static final String DROP_CURE = "fill it in, or call `withDropMissing(true)`";

    /** For a fit. It runs a short job for each Vector or array, to learn its length. */
    static RowFields of(Frame frame, List<String> columns) {
        return new RowFields(columns.stream()
                .<Field>map(column -> ColumnKind.of(column, frame.type(column)) == ColumnKind.NUMBER
                        ? new Field.Scalar(column)
                        : Field.Entries.measure(frame, column))
                .toList());
    }

    /** The same, with a category for each column that is {@code declared} one, or if {@code byType} holds text. */
    static RowFields of(Frame frame, List<String> columns, List<String> declared, boolean byType) {
        return new RowFields(columns.stream()
                .map(column -> declared.contains(column) || (byType && Field.Category.isText(frame.type(column)))
                        ? new Field.Category(column, Categories.NONE)
                        : of(frame, List.of(column)).all.get(0))
                .toList());
    }

    /** For a prediction: those that give a model's names. It runs no job. */
    static RowFields named(Frame frame, List<String> names, Map<String, List<String>> levels) {
        Categories known = new Categories(levels);
        Map<String, Field> byFirstIndicator = new HashMap<>();
        levels.keySet().stream().filter(frame::has).forEach(column -> known.indicators(column).stream()
                .limit(1)
                .forEach(first -> byFirstIndicator.put(first, new Field.Category(column, known))));
        List<Field> fields = new ArrayList<>();
        for (int j = 0; j < names.size(); j += fields.get(fields.size() - 1).width()) {
            Field category = byFirstIndicator.get(names.get(j));
            fields.add(category != null ? category : startingAt(frame, names, j));
        }
        return new RowFields(fields);
    }

    private static Field startingAt(Frame frame, List<String> names, int start) {
        String name = names.get(start);
        if (frame.has(name) || !name.endsWith("[0]")) {
            return new Field.Scalar(name);
        }
        String column = name.substring(0, name.lastIndexOf('['));
        int width = 1;
        while (start + width < names.size() && names.get(start + width).equals(Field.Entries.name(column, width))) {
            width++;
        }
        return new Field.Entries(column, width);
    }

    static IllegalArgumentException refusal(String place, String column, String problem) {
        return new IllegalArgumentException(place + ", column " + Words.quote(column) + ": " + problem);
    }

    RowFields then(RowFields later) {
        return new RowFields(Lists.concat(all, later.all));
    }

    RowFields with(Categories known) {
        return new RowFields(all.stream()
                .map(field -> field instanceof Field.Category ? new Field.Category(field.column(), known) : field)
                .toList());
    }

    List<Field.Category> categories() {
        return all.stream()
                .filter(Field.Category.class::isInstance)
                .map(Field.Category.class::cast)
                .toList();
    }

    List<String> names() {
        return all.stream().flatMap(field -> field.names().stream()).toList();
    }

    int width() {
        return all.stream().mapToInt(Field::width).sum();
    }

    List<Column> select(Frame frame) {
        List<Column> columns = new ArrayList<>();
        for (Field field : all) {
            columns.add(field.select(frame).as("value" + columns.size()));
        }
        return columns;
    }

    /** Fills {@code values}, with NaN for what is null, and returns whether nothing is null or NaN. */
    boolean read(Row row, double[] values, boolean allowMissing, Supplier<String> place) {
        boolean complete = true;
        for (int i = 0, offset = 0; i < all.size(); offset += all.get(i++).width()) {
            Field field = all.get(i);
            if (row.isNullAt(i) || field instanceof Field.Category) {
                Arrays.fill(values, offset, offset + field.width(), Double.NaN);
            } else {
                read(row, i, values, offset, place);
            }
            int missing = row.isNullAt(i) ? offset : firstMissing(field, values, offset, place);
            if (missing >= 0 && !allowMissing) {
                String name = row.isNullAt(i) ? field.column() : field.names().get(missing - offset);
                throw refusal(place.get(), name, "the value is missing (null or NaN); " + DROP_CURE);
            }
            complete &= missing < 0;
        }
        // Levels come from the complete rows, so another row may have one that is not known.
        for (int i = 0, offset = 0;
                complete && i < all.size();
                offset += all.get(i++).width()) {
            if (all.get(i) instanceof Field.Category) {
                read(row, i, values, offset, place);
            }
        }
        return complete;
    }

    private void read(Row row, int index, double[] values, int offset, Supplier<String> place) {
        try {
            all.get(index).read(row, index, values, offset);
        } catch (IllegalArgumentException e) {
            throw refusal(place.get(), all.get(index).column(), String.valueOf(e.getMessage()));
        }
    }

    /** The index of the field's first NaN, or −1. An infinite value is refused. */
    private static int firstMissing(Field field, double[] values, int offset, Supplier<String> place) {
        int missing = -1;
        for (int j = field instanceof Field.Category ? 0 : field.width(); j-- > 0; ) {
            double value = values[offset + j];
            if (Double.isInfinite(value)) {
                throw refusal(place.get(), field.names().get(j), "the value is " + value + ", but must be finite");
            }
            missing = Double.isNaN(value) ? offset + j : missing;
        }
        return missing;
    }
}
