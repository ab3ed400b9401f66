package org.rankfit.spark;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.rankfit.internal.base.Words;

/** Finds a Dataset's columns by their exact names, and reads their values. */
final class Columns {
    static final String DROP_CURE = "fill it in, or call withDropMissing(true)";

    private Columns() {}

    static DataType type(Dataset<Row> data, String name) {
        List<String> known = Arrays.asList(data.columns());
        int matches = Collections.frequency(known, name);
        if (matches != 1) {
            throw new IllegalArgumentException("the Dataset has " + (matches == 0 ? "no column" : matches + " columns")
                    + " named " + Words.quote(name) + "; its columns are " + Words.list(known));
        }
        return data.schema().apply(name).dataType();
    }

    /** The quotes keep a dot from being read as a path into a struct. */
    static Column named(String name) {
        return functions.col("`" + name.replace("`", "``") + "`");
    }

    static List<Column> doubles(Dataset<Row> data, List<String> names) {
        return names.stream().map(name -> asDouble(data, name)).toList();
    }

    private static Column asDouble(Dataset<Row> data, String name) {
        DataType type = type(data, name);
        if (!(type instanceof NumericType)) {
            throw new IllegalArgumentException("column " + Words.quote(name) + " must be numeric, but has the type "
                    + type.simpleString() + "; cast it to double");
        }
        return named(name).cast(DataTypes.DoubleType);
    }

    static <T> List<T> concat(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    static void requireDistinct(List<String> names) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!seen.add(name)) {
                throw new IllegalArgumentException("column " + Words.quote(name) + " is named twice: give it one role");
            }
        }
    }

    /** Reads the row's first values, one for each name, and returns whether none is null or NaN. */
    static boolean read(Row row, List<String> names, double[] values, boolean dropMissing, Supplier<String> place) {
        boolean complete = true;
        for (int j = 0; j < values.length; j++) {
            values[j] = row.isNullAt(j) ? Double.NaN : row.getDouble(j);
            if (Double.isInfinite(values[j])) {
                throw refusal(place.get(), names.get(j), "the value is " + values[j] + ", but must be finite");
            }
            if (Double.isNaN(values[j])) {
                if (!dropMissing) {
                    throw refusal(place.get(), names.get(j), "the value is missing (null or NaN); " + DROP_CURE);
                }
                complete = false;
            }
        }
        return complete;
    }

    static IllegalArgumentException refusal(String place, String column, String problem) {
        return new IllegalArgumentException(place + ", column " + Words.quote(column) + ": " + problem);
    }
}
