package org.rankfit.internal.data;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are written once and then read in any order. A window of them is in memory, and once they outgrow it all
 * are in a temporary file. Reading forwards or backwards takes many at a time.
 */
final class RowStore implements Closeable {
    private static final int WINDOW_BYTES = 1 << 22;
    private static final int FIRST_BYTES = 1 << 14;

    private final int width;
    private final int rowBytes;
    private final int capacity;
    private ByteBuffer bytes;
    private DoubleBuffer values;
    private @Nullable FileChannel file;
    private boolean reading;
    private int size;
    private int first;
    private int held;

    RowStore(int width) {
        this.width = width;
        this.rowBytes = width * Double.BYTES;
        this.capacity = Math.max(1, WINDOW_BYTES / rowBytes);
        this.bytes = ByteBuffer.allocate(Math.max(rowBytes, FIRST_BYTES)).order(ByteOrder.nativeOrder());
        this.values = bytes.asDoubleBuffer();
    }

    int size() {
        return size;
    }

    /** Appends the numbers from {@code offset} on. */
    void add(double[] row, int offset) throws IOException {
        if (size == Integer.MAX_VALUE) {
            throw new IllegalArgumentException(
                    "rows that must be ordered, matched or coded can number at most " + size + "; split the file");
        }
        if (held == capacity) {
            spill();
        } else if ((held + 1) * width > values.capacity()) {
            bytes = ByteBuffer.allocate(Math.min(capacity, 4 * held) * rowBytes)
                    .order(bytes.order())
                    .put(0, bytes, 0, held * rowBytes);
            values = bytes.asDoubleBuffer();
        }
        values.put(held++ * width, row, offset, width);
        size++;
    }

    void get(int row, double[] into, int offset) {
        values.get(locate(row), into, offset, width);
    }

    double get(int row, int column) {
        return values.get(locate(row) + column);
    }

    private int locate(int row) {
        try {
            if (!reading && file != null) {
                spill();
            }
            reading = true;
            if (row < first || row >= first + held) {
                load(row);
            }
            return (row - first) * width;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void spill() throws IOException {
        try {
            if (file == null) {
                file = FileChannel.open(Files.createTempFile("rankfit", ".rows"), READ, WRITE, DELETE_ON_CLOSE);
            }
            for (ByteBuffer full = bytes.slice(0, held * rowBytes); full.hasRemaining(); ) {
                file.write(full);
            }
        } catch (IOException e) {
            throw new IOException(
                    "cannot keep rows in " + System.getProperty("java.io.tmpdir") + " (" + e.getMessage()
                            + "); make room there, or set java.io.tmpdir to another folder",
                    e);
        }
        first = size;
        held = 0;
    }

    /** The window doubles while the reads run on, and shrinks to one row when they jump. */
    private void load(int row) throws IOException {
        boolean backwards = row == first - 1;
        int wanted = backwards || row == first + held ? Math.min(capacity, 2 * held + 1) : 1;
        held = Math.min(wanted, backwards ? row + 1 : size - row);
        first = backwards ? row + 1 - held : row;
        for (ByteBuffer part = bytes.slice(0, held * rowBytes); part.hasRemaining(); ) {
            if (file == null || file.read(part, (long) first * rowBytes + part.position()) < 0) {
                throw new EOFException("a temporary file of rows was truncated");
            }
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
