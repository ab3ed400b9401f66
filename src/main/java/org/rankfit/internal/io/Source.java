package org.rankfit.internal.io;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongToDoubleFunction;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.foreign.Refusal;

/** The bytes of a file, a pipe or standard input ("-"), unpacked if they are gzipped. */
final class Source extends InputStream {
    private static final int BUFFER_BYTES = 1 << 16;

    /** A stream that must be read in any order goes to a temporary file, up to this size. */
    private static final long MAX_COPY_BYTES = 1L << 32;

    private final Path path;
    private final long size;
    private final InputStream raw;
    private final Deque<Closeable> owned = new ArrayDeque<>();
    private String name;
    private InputStream content;
    private boolean packed;
    private volatile long bytesRead;
    private long bytesDelivered;
    private @Nullable LongToDoubleFunction share;
    private @Nullable Path copy;

    private Source(String name, Path path, long size, InputStream raw) {
        this.name = name;
        this.path = path;
        this.size = size;
        this.raw = raw;
        this.content = new BufferedInputStream(new Counted(), BUFFER_BYTES);
    }

    static Source open(Path path) throws IOException {
        return open(path, path);
    }

    /** Messages call it {@code shown}. */
    static Source open(Path path, Path shown) throws IOException {
        Source source =
                path.toString().equals("-") ? new Source("standard input", path, -1, System.in) : ofFile(path, shown);
        try {
            source.unpack();
            return source;
        } catch (IOException | RuntimeException e) {
            source.close();
            throw e;
        }
    }

    private static Source ofFile(Path path, Path shown) throws IOException {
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
        // The stream of Files fails on pipes, but only it reads other file systems, such as a jar's.
        InputStream raw = path.getFileSystem().equals(FileSystems.getDefault())
                ? new FileInputStream(path.toFile())
                : Files.newInputStream(path);
        Source source = new Source(shown.toString(), path, size, raw);
        source.own(raw);
        return source;
    }

    private void unpack() throws IOException {
        byte[] magic = peek(2);
        if (magic.length == 2 && magic[0] == 0x1f && magic[1] == (byte) 0x8b) {
            packed = true;
            try {
                content = new BufferedInputStream(own(new GZIPInputStream(content, BUFFER_BYTES)), BUFFER_BYTES);
            } catch (EOFException | ZipException e) {
                throw damaged(e);
            }
        }
    }

    String name() {
        return name;
    }

    /** From now on, messages call it FILE:NAME. */
    void nameMember(String member) {
        name += ":" + member;
    }

    /** The size as stored, or -1 for a pipe. */
    long size() {
        return size;
    }

    long bytesRead() {
        return share == null || size < 0 ? bytesRead : Math.round(share.applyAsDouble(bytesDelivered) * (double) size);
    }

    /** A file on disk with the content, of which nothing may have been read: the user's own, or else a copy. */
    Path file() throws IOException {
        if (copy == null && channel() == null) {
            Path temporary = Files.createTempFile("rankfit", ".table");
            own(() -> Files.deleteIfExists(temporary));
            copy = temporary;
            try (FileChannel out = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
                if (out.transferFrom(Channels.newChannel(this), 0, MAX_COPY_BYTES + 1) > MAX_COPY_BYTES) {
                    throw error("this format is copied to disk if it is piped or gzipped, up to the limit of "
                            + (MAX_COPY_BYTES >> 30) + " GB; give the file itself");
                }
            }
        }
        return copy == null ? path : copy;
    }

    /** Delivers what was unpacked from {@link #file} instead. {@code done} takes the bytes so far to a share of all. */
    void continueWith(InputStream unpacked, LongToDoubleFunction done) {
        content = new BufferedInputStream(own(unpacked), BUFFER_BYTES);
        packed = true;
        share = done;
    }

    /** Closes the resource with this source, before those that came earlier. */
    <T extends Closeable> T own(T resource) {
        owned.push(resource);
        return resource;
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

    IllegalArgumentException error(Refusal refusal) {
        return new IllegalArgumentException(name + ": " + refusal.getMessage(), refusal);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        try {
            int count = content.read(bytes, offset, length);
            bytesDelivered += Math.max(count, 0);
            return count;
        } catch (Refusal e) {
            throw error(e);
        } catch (EOFException | ZipException e) {
            throw damaged(e);
        } catch (IOException e) {
            throw new IOException("cannot read " + name + ": " + e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        while (!owned.isEmpty()) {
            owned.pop().close();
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
