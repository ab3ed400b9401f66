package org.rankfit.internal.io;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Bytes that are made a piece at a time, when they are read. */
abstract class ProducedBytes extends InputStream {
    private byte[] piece = {};
    private int taken;

    /** The next piece, or null at the end. */
    abstract byte @Nullable [] produce() throws IOException;

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        while (taken == piece.length && length > 0) {
            byte[] next = produce();
            if (next == null) {
                return -1;
            }
            piece = next;
            taken = 0;
        }
        int count = Math.min(length, piece.length - taken);
        System.arraycopy(piece, taken, bytes, offset, count);
        taken += count;
        return count;
    }
}
