package org.rankfit.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;

/**
 * A typed view of a JSON object. A missing key or a wrong type is an IllegalArgumentException that names the source and
 * the key. A key whose value is null counts as absent.
 */
public final class JsonObject {
    /** Doubles hold every whole number up to here. */
    private static final double MAX_EXACT = 0x1p53;

    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();
    private final String source;

    private JsonObject(Map<?, ?> map, String source) {
        map.forEach((key, value) -> values.put(String.valueOf(key), value));
        this.source = source;
    }

    public static JsonObject read(Path path) throws IOException {
        return of(Json.read(path), path.toString());
    }

    /** Views a value that {@link Json} has read. Messages call it {@code source}. */
    public static JsonObject of(@Nullable Object value, String source) {
        if (value instanceof Map<?, ?> map) {
            return new JsonObject(map, source);
        }
        throw new IllegalArgumentException(source + " must be a JSON object, {...}, but is " + describe(value));
    }

    /** The entries, in the order of the file. */
    public Map<String, @Nullable Object> asMap() {
        return Collections.unmodifiableMap(values);
    }

    public boolean has(String key) {
        return values.get(key) != null;
    }

    /** Refuses any other key, and suggests the nearest of these. */
    public JsonObject allowOnly(Collection<String> keys) {
        for (String key : values.keySet()) {
            if (!keys.contains(key)) {
                throw error("unknown key " + Words.quote(key) + "; " + Words.suggest(key, keys));
            }
        }
        return this;
    }

    public Object value(String key) {
        Object value = values.get(key);
        if (value == null) {
            throw error("the key " + Words.quote(key) + (values.containsKey(key) ? " is null" : " is missing"));
        }
        return value;
    }

    public double number(String key) {
        return asNumber(key, value(key));
    }

    /** A whole number that fits an int. It may be written as 1e4 or 3.0. */
    public int integer(String key) {
        return asInteger(key, value(key));
    }

    public int integer(String key, int fallback) {
        return has(key) ? integer(key) : fallback;
    }

    public long longInteger(String key) {
        return asLong(key, value(key));
    }

    public String string(String key) {
        return asString(key, value(key));
    }

    public boolean bool(String key, boolean fallback) {
        return has(key) ? asBoolean(key, value(key)) : fallback;
    }

    public JsonObject object(String key) {
        return of(value(key), source + ": " + Words.quote(key));
    }

    /** A list whose items one of the {@code as} methods converts: {@code list("n", json::asInteger)}. */
    public <T> List<T> list(String key, BiFunction<String, @Nullable Object, T> convert) {
        List<T> converted = new ArrayList<>();
        for (Object item : asList(key, value(key))) {
            converted.add(convert.apply(key + "[" + converted.size() + "]", item));
        }
        return List.copyOf(converted);
    }

    public List<String> strings(String key) {
        List<?> items = asList(key, value(key));
        // A model can have millions of names, and only a wrong one needs its place spelt out.
        return items.stream().allMatch(String.class::isInstance)
                ? items.stream().map(String.class::cast).toList()
                : list(key, this::asString);
    }

    public double[] numbers(String key) {
        return value(key) instanceof Dense array && array.columns() == 1 ? array.values() : asNumbers(key, value(key));
    }

    public double[] numbers(String key, int length) {
        double[] numbers = numbers(key);
        if (numbers.length != length) {
            throw error(Words.quote(key) + " must have " + length + " numbers, but has " + numbers.length);
        }
        return numbers;
    }

    /** A matrix whose shape follows from the names of a model's columns. */
    public Dense matrix(String key, int rows, int columns) {
        Dense matrix = matrix(key);
        if (matrix.rows() != rows || matrix.columns() != columns) {
            throw error(Words.quote(key) + " must be " + rows + " x " + columns + " to match the names, but is "
                    + matrix.rows() + " x " + matrix.columns());
        }
        return matrix;
    }

    /** A list of rows of equal length, or an array of an {@link Npz}. */
    public Dense matrix(String key) {
        if (value(key) instanceof Dense array) {
            return array;
        }
        List<double[]> rows = list(key, this::asNumbers);
        for (int i = 1; i < rows.size(); i++) {
            if (rows.get(i).length != rows.get(0).length) {
                throw error("the rows of " + Words.quote(key) + " must have equal lengths, but the first has "
                        + rows.get(0).length + " numbers and row " + (i + 1) + " has " + rows.get(i).length);
            }
        }
        return Dense.of(rows.toArray(double[][]::new));
    }

    public double asNumber(String name, @Nullable Object value) {
        return cast(name, value, Number.class, "a number").doubleValue();
    }

    public long asLong(String name, @Nullable Object value) {
        Number number = cast(name, value, Number.class, "a whole number");
        double real = number.doubleValue();
        if (!(number instanceof Long) && (real != Math.rint(real) || Math.abs(real) > MAX_EXACT)) {
            throw mismatch(
                    name, real == Math.rint(real) ? "a 64-bit whole number in plain digits" : "a whole number", value);
        }
        return number.longValue();
    }

    public int asInteger(String name, @Nullable Object value) {
        long whole = asLong(name, value);
        if (whole != (int) whole) {
            throw mismatch(name, "at most " + Integer.MAX_VALUE + " in size", value);
        }
        return (int) whole;
    }

    public String asString(String name, @Nullable Object value) {
        return cast(name, value, String.class, "text in double quotes");
    }

    public boolean asBoolean(String name, @Nullable Object value) {
        return cast(name, value, Boolean.class, "true or false");
    }

    /** An error about this object, which names its source. */
    public IllegalArgumentException error(String problem) {
        return new IllegalArgumentException(source + ": " + problem);
    }

    private List<?> asList(String name, @Nullable Object value) {
        return cast(name, value, List.class, "a list");
    }

    private double[] asNumbers(String name, @Nullable Object value) {
        if (value instanceof Reals reals) {
            return reals.toDoubles();
        }
        List<?> items = asList(name, value);
        double[] numbers = new double[items.size()];
        for (int i = 0; i < numbers.length; i++) {
            if (!(items.get(i) instanceof Number number)) {
                throw mismatch(name + "[" + i + "]", "a number", items.get(i));
            }
            numbers[i] = number.doubleValue();
        }
        return numbers;
    }

    private <T> T cast(String name, @Nullable Object value, Class<T> type, String expected) {
        if (value == null || !type.isInstance(value)) {
            throw mismatch(name, expected, value);
        }
        return type.cast(value);
    }

    private IllegalArgumentException mismatch(String name, String expected, @Nullable Object value) {
        return error(Words.quote(name) + " must be " + expected + ", but is " + describe(value));
    }

    private static String describe(@Nullable Object value) {
        if (value instanceof String text) {
            return "the text " + Words.quote(text);
        }
        if (value instanceof Dense array) {
            return "an array of " + array.rows() + " x " + array.columns();
        }
        return value instanceof Map ? "an object" : value instanceof List ? "a list" : String.valueOf(value);
    }
}
