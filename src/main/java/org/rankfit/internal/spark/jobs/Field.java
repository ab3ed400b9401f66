package org.rankfit.internal.spark.jobs;

import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.trim;
import static org.apache.spark.sql.functions.when;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.summary.Categories;

/** One column of a Dataset, as one or more columns of a summary. */
sealed interface Field extends Serializable {
    String column();

    /** What a summary calls its numbers. */
    List<String> names();

    int width();

    /** The column in the form that {@link #read} takes. */
    Column select(Frame frame);

    /** Writes the numbers of a value that is not null, or throws {@link IllegalArgumentException} with the problem. */
    void read(Row row, int index, double[] out, int offset);

    record Scalar(String column) implements Field {
        @Override
        public List<String> names() {
            return List.of(column);
        }

        @Override
        public int width() {
            return 1;
        }

        @Override
        public Column select(Frame frame) {
            if (ColumnKind.of(column, frame.type(column)) != ColumnKind.NUMBER) {
                throw new IllegalArgumentException(
                        "column " + Words.quote(column) + " must hold one number in each row, but has the type "
                                + frame.type(column).simpleString());
            }
            return frame.column(column).cast(DataTypes.DoubleType);
        }

        @Override
        public void read(Row row, int index, double[] out, int offset) {
            out[offset] = row.getDouble(index);
        }
    }

    /** A Vector or an array. The entries of the column c are named c[0], c[1], … */
    record Entries(String column, int width) implements Field {
        /** With the length of the first value. */
        static Entries measure(Frame frame, String column) {
            Column values = new Entries(column, 0).select(frame);
            List<Row> first = JobFailures.translated(() -> frame.data()
                    .where(frame.column(column).isNotNull())
                    .select(size(values))
                    .takeAsList(1));
            if (first.isEmpty() || first.get(0).getInt(0) == 0) {
                throw new IllegalArgumentException("column " + Words.quote(column)
                        + (first.isEmpty() ? " has no value, so its length is not known" : " has no entries"));
            }
            return new Entries(column, first.get(0).getInt(0));
        }

        static String name(String column, int index) {
            return column + "[" + index + "]";
        }

        @Override
        public List<String> names() {
            return IntStream.range(0, width).mapToObj(j -> name(column, j)).toList();
        }

        @Override
        public Column select(Frame frame) {
            Column values = frame.column(column);
            return switch (ColumnKind.of(column, frame.type(column))) {
                case VECTOR ->
                    when(values.isNotNull(), org.apache.spark.ml.functions.vector_to_array(values, "float64"));
                case ARRAY -> values.cast(DataTypes.createArrayType(DataTypes.DoubleType));
                case NUMBER ->
                    throw new IllegalArgumentException("column " + Words.quote(column)
                            + " holds one number in each row, but must be a Vector or an array of " + width);
            };
        }

        @Override
        public void read(Row row, int index, double[] out, int offset) {
            List<Double> entries = row.getList(index);
            if (entries.size() != width) {
                throw new IllegalArgumentException(
                        "the value has the length " + entries.size() + ", but must have the length " + width);
            }
            int next = offset;
            for (Double entry : entries) {
                out[next++] = entry == null ? Double.NaN : entry;
            }
        }
    }

    /** An indicator for each level but the first. Until its levels are known, it has none and takes any value. */
    record Category(String column, Categories known) implements Field {
        static boolean isText(DataType type) {
            return type instanceof StringType || type.equals(DataTypes.BooleanType);
        }

        List<String> levels() {
            return known.levels().getOrDefault(column, List.of());
        }

        @Override
        public List<String> names() {
            return known.indicators(column);
        }

        @Override
        public int width() {
            return Math.max(0, levels().size() - 1);
        }

        /** Blank text is missing, as in a file, and so is NaN. */
        @Override
        public Column select(Frame frame) {
            Column text = trim(frame.column(column).cast(DataTypes.StringType));
            return when(not(text.isin("", "NaN")), text);
        }

        @Override
        public void read(Row row, int index, double[] out, int offset) {
            Arrays.fill(out, offset, offset + width(), 0);
            int level = levels().isEmpty() ? 0 : known.index(column, row.getString(index));
            if (level > 0) {
                out[offset + level - 1] = 1;
            }
        }
    }
}
