package org.rankfit.io;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.data.NamedRows;
import org.rankfit.internal.io.TableWriter;

/**
 * A matrix with a name for each column, held in memory. Immutable, and safe to share between threads. For files larger
 * than memory, see {@link RegressionFiles}, {@link SystemFiles} and {@link Predictor}.
 */
public final class Table {
    private final List<String> names;
    private final Matrix values;
    private final List<String> warnings;
    private final Map<String, List<String>> labels;

    Table(NamedRows rows) {
        this(rows.names(), rows.values(), rows.notes(), rows.labels());
    }

    private Table(List<String> names, Matrix values, List<String> warnings, Map<String, List<String>> labels) {
        if (names.size() != values.columns()) {
            throw new IllegalArgumentException(
                    "names must have a name for each of the " + values.columns() + " columns, but has " + names.size());
        }
        this.names = List.copyOf(names);
        this.values = values;
        this.labels = labels;
        this.warnings = List.copyOf(warnings);
    }

    /**
     * Names a matrix's columns.
     *
     * @param names one for each column
     * @param values the rows
     * @return the table
     * @throws IllegalArgumentException if the counts differ
     */
    public static Table of(List<String> names, Matrix values) {
        return new Table(names, values, List.of(), Map.of());
    }

    /**
     * Reads a file with {@link TableFormat#detected()}.
     *
     * @param path the file
     * @return its columns of numbers
     * @throws IOException if reading fails
     * @throws IllegalArgumentException if the file does not exist, or its content is refused
     */
    public static Table read(Path path) throws IOException {
        return read(path, TableFormat.detected());
    }

    /**
     * Reads a file. Dropping rows here would misalign two files, or join the pieces of a time series: {@link
     * RegressionFiles} and {@link SystemFiles} do it safely.
     *
     * @param path the file
     * @param format how to read it
     * @return its columns of numbers, named c1, c2, … if it has no header
     * @throws IOException if reading fails
     * @throws IllegalArgumentException if the file does not exist, or its content is refused
     */
    public static Table read(Path path, TableFormat format) throws IOException {
        return new Table(NamedRows.read(path, format.options()));
    }

    /** {@return the columns' names} */
    public List<String> names() {
        return names;
    }

    /** {@return the numbers} */
    public Matrix values() {
        return values;
    }

    /**
     * Says what the rows belong to. A forecast has its ids and times here, if {@link TableFormat#withIdColumn} and {@link
     * TableFormat#withTimeColumn} name them.
     *
     * @return for each column of text, which is written before the numbers, its cells; in other tables there are none
     */
    public Map<String, List<String>> labels() {
        return labels;
    }

    /** {@return a sentence for each thing that was left out or assumed in making this table} */
    public List<String> warnings() {
        return warnings;
    }

    /**
     * Picks columns by name.
     *
     * @param columns the names, in the order wanted
     * @return a table of these columns
     * @throws IllegalArgumentException if one is not here
     */
    public Table select(List<String> columns) {
        Dense picked = new Dense(values.rows(), columns.size());
        for (int j = 0; j < columns.size(); j++) {
            String name = columns.get(j);
            int position = names.indexOf(name);
            if (position < 0) {
                throw new IllegalArgumentException(
                        "the table has no column " + Words.quote(name) + "; " + Words.suggest(name, names));
            }
            for (int i = 0; i < picked.rows(); i++) {
                picked.set(i, j, values.get(i, position));
            }
        }
        return new Table(columns, matrix(picked), warnings, labels);
    }

    /**
     * Writes a file atomically, with every number exact. A name that a spreadsheet would run as a formula stays text.
     *
     * @param path {@code .npy}, which keeps no names or labels, {@code .tsv}, or else CSV; a further {@code .gz} packs it
     * @throws IOException if writing fails; an old file is then left whole
     * @throws IllegalArgumentException if there can be no such file
     */
    public void write(Path path) throws IOException {
        TableWriter.write(path, header(), this::labelsOf, dense());
    }

    /**
     * Writes CSV with a header.
     *
     * @param out where to; it is neither flushed nor closed
     * @throws IOException if writing fails
     */
    public void write(Writer out) throws IOException {
        TableWriter.write(out, header(), this::labelsOf, dense());
    }

    private List<String> header() {
        return Stream.concat(labels.keySet().stream(), names.stream()).toList();
    }

    private List<String> labelsOf(int row) {
        return labels.values().stream().map(cells -> cells.get(row)).toList();
    }

    private static Matrix matrix(Dense dense) {
        return Matrix.ofRowMajor(dense.rows(), dense.columns(), dense.values());
    }

    private Dense dense() {
        return new Dense(values.rows(), values.columns(), values.toRowMajor());
    }

    /** {@return the shape and the first names} */
    @Override
    public String toString() {
        return values.rows() + " x " + values.columns() + " table of " + Words.list(names);
    }
}
