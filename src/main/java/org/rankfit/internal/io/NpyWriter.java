package org.rankfit.internal.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import org.rankfit.internal.base.RowBlock;

/** Streams rows into a .npy array, whose header must give their number before the first of them. */
final class NpyWriter implements TableWriter.Sink {
    private static final int PIECE_VALUES = 1 << 13;

    private final WritableByteChannel out;
    private final ByteBuffer piece =
            ByteBuffer.allocate(PIECE_VALUES * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private long rows;

    private NpyWriter(WritableByteChannel out) {
        this.out = out;
    }

    /** If the number of rows is not known, a file gets its header last, and for a stream they wait on disk. */
    static void write(OutputStream out, int columns, long rows, TableWriter.Content content) throws IOException {
        if (out instanceof FreshFile file) {
            // Padded to 64 bytes, the header has one length for any number of rows.
            file.write(header(0, columns));
            file.overwriteStart(header(pour(content, file), columns));
        } else if (rows >= 0) {
            out.write(header(rows, columns));
            pour(content, Channels.newChannel(out));
        } else {
            try (FileChannel spool =
                    FileChannel.open(Files.createTempFile("rankfit", ".npy"), READ, WRITE, DELETE_ON_CLOSE)) {
                out.write(header(pour(content, spool), columns));
                Channels.newInputStream(spool.position(0)).transferTo(out);
            }
        }
    }

    private static long pour(TableWriter.Content content, WritableByteChannel out) throws IOException {
        NpyWriter writer = new NpyWriter(out);
        content.writeTo(writer);
        return writer.rows;
    }

    private static byte[] header(long rows, int columns) {
        return NpyArray.header("f8", rows + ", " + columns);
    }

    @Override
    public void take(RowBlock block) throws IOException {
        rows += block.rows();
        ByteBuffer bytes = block.bytes();
        if (bytes != null && bytes.order() == ByteOrder.LITTLE_ENDIAN) {
            writeAll(bytes);
            return;
        }
        int size = block.values().limit();
        for (int first = 0; first < size; first += PIECE_VALUES) {
            int count = Math.min(PIECE_VALUES, size - first);
            piece.clear().asDoubleBuffer().put(0, block.values(), first, count);
            writeAll(piece.limit(count * Double.BYTES));
        }
    }

    private void writeAll(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            out.write(bytes);
        }
    }
}
