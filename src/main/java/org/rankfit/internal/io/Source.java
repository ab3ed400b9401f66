package org.rankfit.internal.io;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The bytes of a file, a pipe or standard input ("-"), unpacked if they are gzipped. */
final class Source extends InputStream {
    private static final int BUFFER_BYTES = 1 << 16;

    private final String name;
    private final long size;
    private final InputStream raw;
    private final boolean standardInput;
    private InputStream content;
    private boolean packed;
    private volatile long bytesRead;

    private Source(String name, long size, InputStream raw, boolean standardInput) {
        this.name = name;
        this.size = size;
        this.raw = raw;
        this.standardInput = standardInput;
        this.content = new BufferedInputStream(new Counted(), BUFFER_BYTES);
    }

    static Source open(Path path) throws IOException {
        Source source = path.toString().equals("-") ? new Source("standard input", -1, System.in, true) : file(path);
        try {
            source.unpack();
            return source;
        } catch (IOException | RuntimeException e) {
            source.close();
            throw e;
        }
    }

    private static Source file(Path path) throws IOException {
        if (!Files.exists(path)) {
            throw new IllegalArgumentException(path + ": no such file");
        }
        if (Files.isDirectory(path)) {
            throw new IllegalArgumentException(path + " is a folder, not a file");
        }
        if (!Files.isReadable(path)) {
            throw new IllegalArgumentException(path + ": no permission to read it");
        }
        long size = Files.isRegularFile(path) ? Files.size(path) : -1;
        return new Source(path.toString(), size, new FileInputStream(path.toFile()), false);
    }

    private void unpack() throws IOException {
        byte[] magic = peek(2);
        if (magic.length == 2 && magic[0] == 0x1f && magic[1] == (byte) 0x8b) {
            packed = true;
            try {
                content = new BufferedInputStream(new GZIPInputStream(content, BUFFER_BYTES), BUFFER_BYTES);
            } catch (EOFException | ZipException e) {
                throw damaged(e);
            }
        }
    }

    String name() {
        return name;
    }

    /** The size as stored, or -1 for a pipe. */
    long size() {
        return size;
    }

    long bytesRead() {
        return bytesRead;
    }

    /** The content for reading in any order, if it is a regular file's own bytes. It closes with this source. */
    @Nullable
    FileChannel channel() {
        return size >= 0 && !packed && raw instanceof FileInputStream file ? file.getChannel() : null;
    }

    /** Returns up to {@code count} bytes without consuming them. */
    byte[] peek(int count) throws IOException {
        content.mark(count);
        byte[] head = readNBytes(count);
        content.reset();
        return head;
    }

    /** An error about the content, which names the file. */
    IllegalArgumentException error(String problem) {
        return new IllegalArgumentException(name + ": " + problem);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        try {
            return content.read(bytes, offset, length);
        } catch (EOFException | ZipException e) {
            throw damaged(e);
        } catch (IOException e) {
            throw new IOException("cannot read " + name + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        content.close();
        if (!standardInput) {
            raw.close();
        }
    }

    private IllegalArgumentException damaged(IOException cause) {
        String fault = cause instanceof EOFException ? "truncated" : "damaged";
        return new IllegalArgumentException(name + ": the gzip data is " + fault + "; copy or pack it again", cause);
    }

    private final class Counted extends InputStream {
        private boolean ended;

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int count = ended ? -1 : raw.read(bytes, offset, length);
            ended = count < 0;
            long total = bytesRead + Math.max(count, 0);
            bytesRead = total;
            return count;
        }

        /** GZIPInputStream takes 0 for the end, and would drop the later members of a slow pipe. */
        @Override
        public int available() {
            return ended ? 0 : 1;
        }
    }
}
