package org.rankfit.internal.spark.jobs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.rankfit.internal.base.Words;

/**
 * A Dataset whose columns are found by their exact names. Spark ignores case, and so cannot tell x from X: where two
 * names are that alike, all columns go by their position until {@link #with} gives the names back.
 */
public final class Frame {
    private final StructType schema;
    private final List<String> names;
    private final List<String> aliases;
    private final Dataset<Row> data;

    public Frame(Dataset<Row> data) {
        schema = data.schema();
        names = List.of(data.columns());
        boolean alike = names.stream()
                        .map(name -> name.toLowerCase(Locale.ROOT))
                        .distinct()
                        .count()
                < names.size();
        aliases = alike
                ? IntStream.range(0, names.size())
                        .mapToObj(j -> "__rankfit_" + j)
                        .toList()
                : names;
        this.data = alike ? data.toDF(aliases.toArray(String[]::new)) : data;
    }

    public static void requireDistinct(List<String> names) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!seen.add(name)) {
                throw new IllegalArgumentException("column " + Words.quote(name) + " is named twice: give it one role");
            }
        }
    }

    public static DataType type(StructType schema, String name) {
        List<String> known = Arrays.asList(schema.fieldNames());
        int matches = Collections.frequency(known, name);
        if (matches != 1) {
            throw new IllegalArgumentException("the Dataset has " + (matches == 0 ? "no column" : matches + " columns")
                    + " named " + Words.quote(name) + "; its columns are " + Words.list(known));
        }
        return schema.apply(name).dataType();
    }

    public static void requireFree(StructType schema, String name) {
        if (Arrays.stream(schema.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
            throw new IllegalArgumentException(
                    "the Dataset already has a column " + Words.quote(name) + ": rename or drop it");
        }
    }

    /** The rows, to which {@link #column} refers. */
    Dataset<Row> data() {
        return data;
    }

    boolean has(String name) {
        return names.contains(name);
    }

    DataType type(String name) {
        return type(schema, name);
    }

    /** The quotes keep a dot from being read as a path into a struct. */
    Column column(String name) {
        type(name);
        return functions.col("`" + aliases.get(names.indexOf(name)).replace("`", "``") + "`");
    }

    /**
     * The Dataset's own columns and some new ones.
     *
     * @param derived has the columns of {@link #data}, then those named in {@code helpers}, which are left out
     */
    Dataset<Row> with(Dataset<Row> derived, List<String> helpers, List<String> newNames, List<Column> values) {
        List<Column> columns = new ArrayList<>(List.of(functions.col("*")));
        for (int j = 0; j < values.size(); j++) {
            requireFree(schema, newNames.get(j));
            columns.add(values.get(j).as(newNames.get(j)));
        }
        Dataset<Row> result = derived.select(columns.toArray(Column[]::new)).drop(helpers.toArray(String[]::new));
        return aliases.equals(names)
                ? result
                : result.toDF(Lists.concat(names, newNames).toArray(String[]::new));
    }
}
