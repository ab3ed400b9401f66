package org.rankfit.internal.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;

/**
 * Reads a .npy array through a window of rows. In Fortran order a window takes one read for each column. Rows that are
 * stored as BLAS takes them skip the window, and are read straight into their block.
 */
final class NpyRows implements RowSource {
    private static final int HEAD_ROWS = 100;
    private static final int WINDOW_BYTES = 1 << 18;

    /** In Fortran order, each read should bring this much of its column. */
    private static final int COLUMN_BYTES = 1 << 13;

    private static final long GREATEST_WINDOW_BYTES =
            Math.min(1 << 27, Runtime.getRuntime().maxMemory() / 16);

    private final Source source;
    private final NpyHeader header;
    private final List<String> names;
    private final int rowBytes;
    private final int usualRows;
    private ByteBuffer window = ByteBuffer.allocate(0);
    private DoubleBuffer doubles = window.asDoubleBuffer();
    private long windowStart;
    private int windowRows;
    private @Nullable FileChannel spool;
    private long rowsRead;
    private int[] everyColumn;

    NpyRows(Source source, TableOptions options) throws IOException {
        this.source = source;
        this.header = NpyHeader.read(source);
        if (source.channel() != null) {
            requireSize(source.size() - header.length());
        }
        this.names = IntStream.rangeClosed(1, header.columns())
                .mapToObj(position -> options.prefix() + position)
                .toList();
        this.everyColumn = IntStream.range(0, header.columns()).toArray();
        this.rowBytes = header.columns() * header.itemBytes();
        long bytes = header.fortran()
                ? Math.min(GREATEST_WINDOW_BYTES, Math.max(WINDOW_BYTES, (long) COLUMN_BYTES * header.columns()))
                : WINDOW_BYTES;
        // An odd height keeps the columns of a window from competing for the same lines of the cache.
        this.usualRows = (int) (bytes / rowBytes) | 1;
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public Map<String, String> leftOut() {
        return Map.of();
    }

    @Override
    public boolean hasHeader() {
        return false;
    }

    @Override
    public boolean next(int[] columns, double[] row) throws IOException {
        if (rowsRead == header.rows()) {
            return false;
        }
        show(1);
        if (isAsStored(columns)) {
            doubles.get((int) (rowsRead++ - windowStart) * columns.length, row, 0, columns.length);
        } else {
            gather(rowsRead++, columns, row);
        }
        return true;
    }

    @Override
    public boolean peek(int[] columns, RowBlock into) throws IOException {
        // A few columns of a wide array would need a window far larger than their block.
        long bytesShown = (long) into.rows() * rowBytes;
        if (into.rows() > header.rows() - rowsRead || bytesShown > GREATEST_WINDOW_BYTES) {
            return false;
        }
        boolean asStored = isAsStored(columns);
        FileChannel file = source.channel();
        ByteBuffer bytes = into.bytes();
        if (asStored && file != null && bytes != null) {
            read(file, header.length() + rowsRead * rowBytes, bytes);
            return true;
        }
        show(into.rows());
        if (asStored) {
            int first = (int) (rowsRead - windowStart) * columns.length;
            into.values().put(0, doubles, first, into.values().limit());
            return true;
        }
        double[] row = new double[columns.length];
        for (int i = 0; i < into.rows(); i++) {
            gather(rowsRead + i, columns, row);
            into.setRow(i, row);
        }
        return true;
    }

    @Override
    public void skip(int rows) {
        rowsRead += rows;
    }

    @Override
    public long rows() {
        return header.rows();
    }

    @Override
    public double number(int column) {
        double[] value = new double[1];
        gather(rowsRead - 1, new int[] {column}, value);
        return value[0];
    }

    @Override
    public double[] head(int column) throws IOException {
        Dense head = new Dense((int) Math.min(header.rows() - rowsRead, Math.min(HEAD_ROWS, usualRows)), 1);
        return head.rows() > 0 && peek(new int[] {column}, RowBlock.of(head))
                ? Arrays.stream(head.values()).filter(Double::isFinite).toArray()
                : new double[0];
    }

    @Override
    public List<String> headText(int column) throws IOException {
        return Arrays.stream(head(column)).mapToObj(CsvWriter::format).toList();
    }

    @Override
    public long line() {
        return rowsRead;
    }

    @Override
    public String locate(int column) {
        return source.name() + ", row " + rowsRead + ", column " + (column + 1);
    }

    @Override
    public long bytesRead() {
        return source.size() < 0
                ? source.bytesRead()
                : Math.round((double) rowsRead / (double) header.rows() * (double) source.size());
    }

    @Override
    public void close() throws IOException {
        if (spool != null) {
            spool.close();
        }
    }

    private boolean isAsStored(int[] columns) {
        if (header.isNative() && Arrays.equals(columns, everyColumn)) {
            // The next comparison is then of two references.
            everyColumn = columns;
            return true;
        }
        return false;
    }

    private void gather(long index, int[] columns, double[] row) {
        int i = (int) (index - windowStart);
        if (header.fortran()) {
            header.gather(window, i, windowRows, columns, row);
        } else {
            header.gather(window, i * header.columns(), 1, columns, row);
        }
    }

    /** Makes the window hold at least so many rows from the next one on. */
    private void show(int rows) throws IOException {
        int held = (int) Math.max(0, windowStart + windowRows - rowsRead);
        if (held >= rows) {
            return;
        }
        int height = (int) Math.min(Math.max(rows, usualRows), header.rows() - rowsRead);
        byte[] before = window.array();
        if (window.capacity() < (long) height * rowBytes) {
            window = ByteBuffer.allocate(Math.multiplyExact(height, rowBytes)).order(header.order());
            doubles = window.asDoubleBuffer();
        }
        FileChannel file = source.channel();
        if (header.fortran()) {
            readColumns(file == null ? spool() : file, file == null ? 0 : header.length(), height);
        } else if (file != null) {
            read(file, header.length() + rowsRead * rowBytes, window.slice(0, height * rowBytes));
        } else {
            System.arraycopy(before, (windowRows - held) * rowBytes, window.array(), 0, held * rowBytes);
            readOn(held, height);
        }
        windowStart = rowsRead;
        windowRows = height;
    }

    private void readOn(int held, int height) throws IOException {
        int wanted = (height - held) * rowBytes;
        int count = source.readNBytes(window.array(), held * rowBytes, wanted);
        if (count < wanted) {
            requireSize((rowsRead + held) * rowBytes + count);
        }
        if (rowsRead + height == header.rows() && source.read() >= 0) {
            requireSize(header.dataBytes() + 1);
        }
    }

    private void readColumns(FileChannel data, long start, int height) throws IOException {
        if (height == header.rows()) {
            read(data, start, window.slice(0, height * rowBytes));
            return;
        }
        int length = height * header.itemBytes();
        for (int j = 0; j < header.columns(); j++) {
            read(data, start + (j * header.rows() + rowsRead) * header.itemBytes(), window.slice(j * length, length));
        }
    }

    /** A read into the heap goes through native memory of the same size, so it comes in pieces. */
    private void read(FileChannel data, long position, ByteBuffer into) throws IOException {
        while (into.position() < into.capacity()) {
            into.limit(into.isDirect() ? into.capacity() : Math.min(into.capacity(), into.position() + WINDOW_BYTES));
            if (data.read(into, position + into.position()) < 0) {
                throw source.error("the file was truncated while it was read");
            }
        }
    }

    /** A pipe or gzip stream gives its last column last, so the first row needs all of it: it goes to disk. */
    private FileChannel spool() throws IOException {
        if (spool == null) {
            spool = FileChannel.open(Files.createTempFile("rankfit", ".npy"), READ, WRITE, DELETE_ON_CLOSE);
            requireSize(spool.transferFrom(Channels.newChannel(source), 0, header.dataBytes() + 1));
        }
        return spool;
    }

    private void requireSize(long bytes) {
        if (bytes != header.dataBytes()) {
            throw source.error("the header promises " + header.rows() + " x " + header.columns() + " values in "
                    + header.dataBytes() + " bytes, but "
                    + (bytes < header.dataBytes()
                            ? "the file has only " + bytes + ": it is truncated, or its header is wrong"
                            : "the file has more: it holds several arrays, or its header is wrong"));
        }
    }
}
