package org.rankfit.internal.spark.jobs;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.rankfit.internal.base.Words;

/** Reads the leading columns of a row as one array of numbers. */
record Fields(List<Field> all) implements Serializable {
    static final String DROP_CURE = "fill it in, or call `withDropMissing(true)`";

    /** For a fit. It runs a short job for each Vector or array, to learn its length. */
    static Fields of(Frame frame, List<String> columns) {
        return new Fields(columns.stream()
                .<Field>map(column -> ColumnKind.of(column, frame.type(column)) == ColumnKind.NUMBER
                        ? new Field.Scalar(column)
                        : Field.Entries.measure(frame, column))
                .toList());
    }

    /** For a prediction: those that give a model's names. It runs no job. */
    static Fields named(Frame frame, List<String> names) {
        List<Field> fields = new ArrayList<>();
        for (int j = 0; j < names.size(); j += fields.get(fields.size() - 1).width()) {
            fields.add(startingAt(frame, names, j));
        }
        return new Fields(fields);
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

    Fields then(Fields later) {
        return new Fields(Lists.concat(all, later.all));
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
        int offset = 0;
        for (int i = 0; i < all.size(); i++) {
            Field field = all.get(i);
            if (row.isNullAt(i)) {
                Arrays.fill(values, offset, offset + field.width(), Double.NaN);
            } else {
                try {
                    field.read(row, i, values, offset);
                } catch (IllegalArgumentException e) {
                    throw refusal(place.get(), field.column(), String.valueOf(e.getMessage()));
                }
            }
            offset += field.width();
        }
        boolean complete = true;
        for (int j = 0; j < values.length; j++) {
            if (Double.isInfinite(values[j])) {
                throw refusal(place.get(), names().get(j), "the value is " + values[j] + ", but must be finite");
            }
            if (Double.isNaN(values[j]) && !allowMissing) {
                throw refusal(place.get(), names().get(j), "the value is missing (null or NaN); " + DROP_CURE);
            }
            complete &= !Double.isNaN(values[j]);
        }
        return complete;
    }
}
