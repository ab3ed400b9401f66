package org.rankfit.internal.io;

import java.io.IOException;
import java.io.Writer;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import tools.jackson.core.io.JsonStringEncoder;
import tools.jackson.core.io.NumberOutput;

/** Lays JSON out for a person: a key a line, and a list of scalars on one line. Jackson spells the scalars. */
final class JsonWriter {
    private final Writer out;

    JsonWriter(Writer out) {
        this.out = out;
    }

    /** Writes a value whose own lines begin with {@code margin}, a line end and spaces. */
    void write(@Nullable Object value, String margin) throws IOException {
        if (isScalar(value)) {
            out.write(scalar(value));
        } else if (value instanceof Map<?, ?> map) {
            object(map, margin);
        } else if (value instanceof double[] numbers) {
            numbers(numbers);
        } else {
            list(items(value), margin);
        }
    }

    private void object(Map<?, ?> map, String margin) throws IOException {
        String inner = margin + "  ";
        String separator = inner;
        out.write('{');
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            out.write(separator + scalar(String.valueOf(entry.getKey())) + ": ");
            write(entry.getValue(), inner);
            separator = "," + inner;
        }
        out.write(map.isEmpty() ? "}" : margin + "}");
    }

    private void numbers(double[] numbers) throws IOException {
        StringBuilder line = new StringBuilder("[");
        for (int i = 0; i < numbers.length; i++) {
            line.append(i == 0 ? "" : ", ").append(number(numbers[i]));
        }
        out.append(line.append(']'));
    }

    private void list(Collection<?> items, String margin) throws IOException {
        StringBuilder line = new StringBuilder("[");
        for (Object item : items) {
            if (!isScalar(item)) {
                nested(items, margin);
                return;
            }
            append(line.append(line.length() == 1 ? "" : ", "), item);
        }
        out.append(line.append(']'));
    }

    private void nested(Collection<?> items, String margin) throws IOException {
        String inner = margin + "  ";
        String separator = inner;
        out.write('[');
        for (Object item : items) {
            out.write(separator);
            write(item, inner);
            separator = "," + inner;
        }
        out.write(margin + "]");
    }

    private static Collection<?> items(@Nullable Object value) {
        if (value instanceof Collection<?> collection) {
            return collection;
        }
        Object array = value instanceof Dense matrix ? matrix.toArray() : value;
        if (array == null || !array.getClass().isArray()) {
            throw new IllegalStateException("JSON has no form for " + value);
        }
        List<Object> items = new ArrayList<>();
        for (int i = 0; i < Array.getLength(array); i++) {
            items.add(Array.get(array, i));
        }
        return items;
    }

    private static boolean isScalar(@Nullable Object value) {
        return value == null || value instanceof Number || value instanceof String || value instanceof Boolean;
    }

    private static String scalar(@Nullable Object value) {
        StringBuilder text = new StringBuilder();
        append(text, value);
        return text.toString();
    }

    private static void append(StringBuilder line, @Nullable Object value) {
        if (value instanceof String text) {
            JsonStringEncoder.getInstance().quoteAsString(text, line.append('"'));
            line.append('"');
        } else if (value instanceof Double || value instanceof Float) {
            line.append(number(((Number) value).doubleValue()));
        } else {
            line.append(value);
        }
    }

    private static String number(double value) {
        return Double.isFinite(value) ? NumberOutput.toString(value, true) : "null";
    }
}
