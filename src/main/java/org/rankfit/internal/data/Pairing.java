package org.rankfit.internal.data;

import static org.rankfit.internal.data.FileRows.LABEL;
import static org.rankfit.internal.data.FileRows.LINE;
import static org.rankfit.internal.data.FileRows.tag;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.Column;

/**
 * Reads a file and its partners row by row. They stream in step while their row labels agree. From the first row where
 * they do not, the rest is stored, and a partner with the same labels in another order is matched by them.
 */
final class Pairing implements Closeable {
    static final String RULE_FOR_INPUTS = "the inputs need as many rows as the states, or one fewer";

    private static final int MAX_LABEL_COLUMNS = 32;

    private final List<FileRows> files;
    private final Notes notes;
    private final Runnable onRow;
    private final boolean mayLackLast;
    private final double[][] rows;
    private final List<RowStore> stores = new ArrayList<>();
    private final List<IntUnaryOperator> orders = new ArrayList<>();
    private boolean lacking;
    private int position;

    /** With {@code mayLackLast}, the partner holds a system's inputs, whose last row acts on nothing. */
    Pairing(List<FileRows> files, boolean mayLackLast, Notes notes, Runnable onRow) {
        this.files = files;
        this.mayLackLast = mayLackLast;
        this.notes = notes;
        this.onRow = onRow;
        this.rows = files.stream().map(FileRows::newRow).toArray(double[][]::new);
        files.subList(1, files.size()).forEach(partner -> chooseLabels(files.get(0), partner));
    }

    /** The array into which a file's rows are read. */
    double[] row(int file) {
        return rows[file];
    }

    double[][] rows() {
        return rows;
    }

    /** Whether the partner has no row for this one, which is the last. Its values are then 0. */
    boolean isLacking() {
        return lacking;
    }

    boolean next() throws IOException {
        if (!stores.isEmpty()) {
            return nextStored();
        }
        boolean more = files.get(0).next(rows[0]);
        boolean agree = true;
        for (int k = 1; k < rows.length; k++) {
            boolean has = files.get(k).next(rows[k]);
            if (has && more) {
                agree &= files.get(k).labels().isEmpty() || tag(rows[k], LABEL) == tag(rows[0], LABEL);
            } else if (has != more) {
                if (has || !mayLackLast || lacking) {
                    throw mismatch(k);
                }
                lack(k);
            }
        }
        onRow.run();
        if (!agree) {
            storeTheRest();
            return nextStored();
        }
        return more;
    }

    /** The id, or the columns of text or dates that both files name alike, or else the first column of each. */
    private static void chooseLabels(FileRows main, FileRows partner) {
        List<Column> own = main.labels().isEmpty() ? labelColumns(main) : main.labels();
        List<Column> others = labelColumns(partner);
        List<Column> mine = new ArrayList<>();
        List<Column> theirs = new ArrayList<>();
        for (Column column : own) {
            others.stream()
                    .filter(other -> !other.isRowLabels() && other.name().equalsIgnoreCase(column.name()))
                    .findFirst()
                    .ifPresent(other -> {
                        mine.add(column);
                        theirs.add(other);
                    });
        }
        boolean leading = !own.isEmpty()
                && !others.isEmpty()
                && own.get(0).position() + others.get(0).position() == 0;
        if (leading && (mine.isEmpty() || (isIndex(own.get(0)) && isIndex(others.get(0)) && !isUnique(mine)))) {
            mine.add(0, own.get(0));
            theirs.add(0, others.get(0));
        }
        if (!mine.isEmpty() && (main.labels().isEmpty() || main.labels().size() == mine.size())) {
            main.labelBy(mine);
            partner.labelBy(theirs);
        }
    }

    private static boolean isIndex(Column column) {
        return column.isRowLabels() && isUnique(List.of(column));
    }

    private static boolean isUnique(List<Column> columns) {
        return columns.stream()
                .map(Column::headText)
                .anyMatch(head -> head.stream().distinct().count() == head.size());
    }

    private static List<Column> labelColumns(FileRows rows) {
        Stream<Column> named =
                rows.reserved().stream().sorted().map(rows.file::column).filter(Column::isNumeric);
        return Stream.concat(rows.file.otherColumns().stream().limit(MAX_LABEL_COLUMNS), named)
                .filter(column -> !column.headText().isEmpty())
                .sorted(Comparator.comparingInt(Column::position))
                .toList();
    }

    private void storeTheRest() throws IOException {
        for (int k = 0; k < rows.length; k++) {
            RowStore store = new RowStore(rows[k].length);
            stores.add(store);
            do {
                store.add(rows[k], 0);
                onRow.run();
            } while (files.get(k).next(rows[k]));
        }
        orders.add(row -> row);
        for (int k = 1; k < rows.length; k++) {
            int fewer = stores.get(0).size() - stores.get(k).size();
            if (fewer != 0 && !(mayLackLast && fewer == 1)) {
                throw mismatch(k);
            }
            int[] matches = files.get(k).labels().isEmpty() ? null : match(k);
            orders.add(matches == null ? row -> row : row -> matches[row]);
        }
    }

    /** For each row of the main file its partner's, or null to pair them by position. */
    private int @Nullable [] match(int k) {
        double[] mine = labels(0);
        double[] theirs = labels(k);
        int count = theirs.length;
        int differing = Arrays.mismatch(mine, 0, count, theirs, 0, count);
        if (differing < 0) {
            return null;
        }
        double[] sorted = Arrays.stream(theirs).sorted().toArray();
        int[] byRank = new int[count];
        for (int row = 0; row < count; row++) {
            byRank[Arrays.binarySearch(sorted, theirs[row])] = row;
        }
        int[] matches = Arrays.stream(mine, 0, count)
                .mapToInt(label -> Arrays.binarySearch(sorted, label))
                .map(rank -> rank < 0 ? -1 : byRank[rank])
                .toArray();
        int[] shared = Arrays.stream(matches).filter(row -> row >= 0).toArray();
        boolean unique = IntStream.range(1, count).allMatch(i -> sorted[i - 1] != sorted[i]);
        boolean same = Arrays.equals(Arrays.stream(mine, 0, count).sorted().toArray(), sorted);
        String other = files.get(0).file.source();
        String labels = "its row labels (" + files.get(k).labels().get(0).inWords() + ")";
        if (same && unique) {
            Stream.of(files.get(0), files.get(k))
                    .flatMap(file -> file.labels().stream())
                    .forEach(Column::use);
            notes.add(
                    files.get(k).file,
                    labels + " are those of " + other + " in another order, so the rows are matched by label");
            return matches;
        }
        if (same && areNamedAlike(k)) {
            throw refusal(
                    k,
                    differing,
                    labels + " are those of " + other
                            + " in another order, but they repeat, so the rows cannot be matched");
        }
        if (unique
                && 2 * shared.length > count
                && IntStream.range(1, shared.length).anyMatch(i -> shared[i] < shared[i - 1])) {
            int lonely = IntStream.range(0, count)
                    .filter(row -> matches[row] < 0)
                    .findFirst()
                    .orElse(differing);
            throw refusal(
                    0,
                    lonely,
                    "most row labels are those of " + files.get(k).file.source()
                            + " in another order, but this one has no match there");
        }
        notes.add(
                files.get(k).file,
                labels + " differ from those of " + other + ", first on line " + line(k, differing)
                        + ", so the rows are paired by position");
        return null;
    }

    private boolean areNamedAlike(int k) {
        Column mine = files.get(0).labels().get(0);
        Column theirs = files.get(k).labels().get(0);
        return mine.name().equalsIgnoreCase(theirs.name()) || mine.isRowLabels() || theirs.isRowLabels();
    }

    private IllegalArgumentException refusal(int k, int row, String problem) {
        return new IllegalArgumentException(
                files.get(k).file.source() + ", line " + line(k, row) + ": " + problem
                        + "; give each row the same label of its own in both files, or delete the labels to pair the rows by position");
    }

    private double[] labels(int k) {
        RowStore store = stores.get(k);
        int column = files.get(k).width() + LABEL;
        return IntStream.range(0, store.size())
                .mapToDouble(row -> store.get(row, column))
                .toArray();
    }

    private long line(int k, int row) {
        return (long) stores.get(k).get(row, files.get(k).width() + LINE);
    }

    private boolean nextStored() {
        if (position == stores.get(0).size()) {
            return false;
        }
        for (int k = 0; k < rows.length; k++) {
            if (position == stores.get(k).size()) {
                lack(k);
            } else {
                stores.get(k).get(orders.get(k).applyAsInt(position), rows[k], 0);
            }
        }
        position++;
        return true;
    }

    private void lack(int k) {
        lacking = true;
        Arrays.fill(rows[k], 0);
    }

    private IllegalArgumentException mismatch(int k) throws IOException {
        return Inputs.mismatch(
                files.get(0).file,
                files.get(k).file,
                mayLackLast ? RULE_FOR_INPUTS : "each needs one row for each sample");
    }

    @Override
    public void close() throws IOException {
        for (RowStore store : stores) {
            store.close();
        }
    }
}
