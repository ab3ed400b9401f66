package org.rankfit.internal.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file that only grows. It is not a channel, which an interrupt would close before the last save. */
final class GrowingFile implements Closeable {
    private final Path path;
    private final RandomAccessFile file;
    private long length;
    private boolean dirty;

    private GrowingFile(Path path, long length) throws IOException {
        this.path = path;
        this.length = length;
        this.file = new RandomAccessFile(path.toFile(), "rw");
    }

    /** Opens a file at its recorded length, and drops what a killed run wrote after that. */
    static GrowingFile open(Path path, long length) throws IOException {
        long found = Files.exists(path) ? Files.size(path) : 0;
        if (length < 0 || found < length) {
            throw new IllegalArgumentException(path.getFileName() + " has " + found + " of its " + length + " bytes");
        }
        GrowingFile opened = new GrowingFile(path, length);
        try {
            if (found > length) {
                opened.file.setLength(length);
            }
            opened.file.seek(length);
            return opened;
        } catch (IOException e) {
            opened.close();
            throw failure(path, e);
        }
    }

    void append(String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        try {
            file.write(bytes);
        } catch (IOException e) {
            throw failure(path, e);
        }
        length += bytes.length;
        dirty = true;
    }

    /** Forces what was appended to the disk, and returns the length that is then safe to record. */
    long sync() throws IOException {
        try {
            if (dirty) {
                file.getFD().sync();
            }
        } catch (IOException e) {
            throw failure(path, e);
        }
        dirty = false;
        return length;
    }

    boolean isEmpty() {
        return length == 0;
    }

    static IOException failure(Path path, IOException cause) {
        String reason = String.valueOf(cause.getMessage());
        return new IOException(
                "cannot write " + path + ": " + (reason.contains("No space left") ? "the disk is full" : reason)
                        + ". The recorded trials are kept: make room, and run the same command again",
                cause);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
