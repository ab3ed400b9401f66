package org.rankfit.internal.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a .npy array a block of rows at a time. In Fortran order a block takes one read for each column. */
final class NpyRows implements RowSource {
    private static final int BLOCK_BYTES = 1 << 22;

    private final Source source;
    private final NpyHeader header;
    private final List<String> names;
    private final ByteBuffer block;
    private final int blockRows;
    private @Nullable FileChannel spool;
    private long rowsRead;

    NpyRows(Source source, TableOptions options) throws IOException {
        this.source = source;
        this.header = NpyHeader.read(source);
        if (source.channel() != null) {
            requireSize(source.size() - header.length());
        }
        this.names = IntStream.rangeClosed(1, header.columns())
                .mapToObj(position -> options.prefix() + position)
                .toList();
        int rowBytes = header.columns() * header.itemBytes();
        this.blockRows = (int) Math.min(header.rows(), BLOCK_BYTES / rowBytes);
        this.block = ByteBuffer.allocate(blockRows * rowBytes).order(header.order());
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
        int i = (int) (rowsRead % blockRows);
        if (i == 0) {
            int rows = (int) Math.min(blockRows, header.rows() - rowsRead);
            if (header.fortran()) {
                readColumns(rows);
            } else {
                readRows(rows);
            }
        }
        for (int j = 0; j < columns.length; j++) {
            int index = header.fortran() ? columns[j] * blockRows + i : i * header.columns() + columns[j];
            row[j] = header.value(block, index * header.itemBytes());
        }
        rowsRead++;
        return true;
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

    private void readRows(int rows) throws IOException {
        int rowBytes = header.columns() * header.itemBytes();
        int count = source.readNBytes(block.array(), 0, rows * rowBytes);
        if (count < rows * rowBytes) {
            requireSize(rowsRead * rowBytes + count);
        }
        if (rowsRead + rows == header.rows() && source.read() >= 0) {
            requireSize(header.dataBytes() + 1);
        }
    }

    private void readColumns(int rows) throws IOException {
        FileChannel file = source.channel();
        long start = file == null ? 0 : header.length();
        FileChannel data = file == null ? spool() : file;
        for (int j = 0; j < header.columns(); j++) {
            ByteBuffer part = block.slice(j * blockRows * header.itemBytes(), rows * header.itemBytes());
            long position = start + (j * header.rows() + rowsRead) * header.itemBytes();
            while (part.hasRemaining()) {
                if (data.read(part, position + part.position()) < 0) {
                    throw source.error("the file was truncated while it was read");
                }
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
