package org.rankfit.internal.data;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rankfit.ProgressListener;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TablePath;
import org.rankfit.internal.io.TableReader;

/** The files of one job. It opens and closes them, gathers their notes, and reports the progress through them all. */
final class Inputs implements Closeable {
    private static final int NUMBERS_PER_REPORT = 1 << 16;

    private final TableOptions format;
    private final Notes notes = new Notes();
    private final List<TableReader> open = new ArrayList<>();
    private final long size;
    private long bytesOfClosed;
    private long unreported;

    /** Refuses at once a file that is missing, however late its turn comes. */
    Inputs(List<Path> paths, TableOptions format) throws IOException {
        if (paths.stream().filter(Inputs::isStandardInput).count() > 1) {
            throw new IllegalArgumentException("standard input ('-') can stand for only one of the files");
        }
        long sum = 0;
        for (Path table : paths) {
            Path path = TablePath.of(table).file();
            if (!isStandardInput(path) && !Files.exists(path)) {
                throw new IllegalArgumentException(path + ": no such file");
            }
            sum = sum < 0 || isStandardInput(path) || !Files.isRegularFile(path) ? -1 : sum + Files.size(path);
        }
        this.format = format;
        this.size = sum;
    }

    /** The options for files that a model with these levels is applied to. */
    static TableOptions forModel(TableOptions format, Map<String, List<String>> levels) {
        return format.withMeaning(format.meaning().withCategorical(List.copyOf(levels.keySet())));
    }

    /** Reads to the end whatever the rows hold, and says how many there are. */
    static String countRows(TableReader file) throws IOException {
        file.select(List.of());
        double[] none = {};
        while (file.next(none)) {
            // Only the count matters.
        }
        return file.source() + " has " + Words.count(file.rowsRead(), "row");
    }

    /** The refusal of two files whose rows do not pair off. */
    static IllegalArgumentException mismatch(TableReader first, TableReader second, String rule) throws IOException {
        String counts = countRows(first) + ", but " + countRows(second);
        String hint = "";
        if (first.hasHeader() != second.hasHeader() && Math.abs(first.rowsRead() - second.rowsRead()) == 1) {
            hint = "; only " + (first.hasHeader() ? first : second).source()
                    + " was read as having a header (see `withHeader(true)` and `withHeader(false)`)";
        } else if (first.rowsRead() == second.names().size()
                || (first.names().size() == second.names().size()
                        && first.rowsRead() < first.names().size())) {
            hint = "; a file with a column for each sample must be transposed";
        }
        return new IllegalArgumentException(counts + ": " + rule + hint);
    }

    private static boolean isStandardInput(Path path) {
        return path.toString().equals("-");
    }

    /** Opens a file whose unnamed columns are to be called prefix1, prefix2, … */
    TableReader open(Path path, String prefix) throws IOException {
        TableReader file = TableReader.open(path, format.withPrefix(prefix));
        open.add(file);
        return file;
    }

    Notes notes() {
        return notes;
    }

    /** Whether no file is a pipe. */
    boolean canBeReadTwice() {
        return size >= 0;
    }

    /** Counts a row of the open files, and now and then tells the listener. */
    void rowRead(ProgressListener listener) {
        rowsRead(1, listener);
    }

    /** Moves the open files past rows that were taken as a block. */
    void skip(int rows, ProgressListener listener) {
        open.forEach(file -> file.skip(rows));
        notes.kept(rows);
        rowsRead(rows, listener);
    }

    private void rowsRead(long rows, ProgressListener listener) {
        for (TableReader file : open) {
            unreported += rows * file.width();
        }
        if (unreported >= NUMBERS_PER_REPORT) {
            unreported = 0;
            listener.onProgress(
                    bytesOfClosed
                            + open.stream().mapToLong(TableReader::bytesRead).sum(),
                    size);
        }
    }

    /** Closes the files that are open. Others can be opened afterwards. */
    @Override
    public void close() throws IOException {
        if (!open.isEmpty()) {
            try (TableReader file = open.remove(0)) {
                bytesOfClosed += file.bytesRead();
                notes.addFrom(file);
            } finally {
                close();
            }
        }
    }
}
