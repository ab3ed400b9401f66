package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/** Writes a file whole or not at all: a failure leaves the old file as it was. */
public final class AtomicFile {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int MAX_LINKS = 40;

    /** Writes a file's bytes. It need not flush the stream, and may close it. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Writes a file's text. It need not flush the writer, and may close it. */
    @FunctionalInterface
    public interface TextContent {
        void writeTo(Writer out) throws IOException;
    }

    private AtomicFile() {}

    /** Replaces the file, or the one that it links to. A device or pipe, such as /dev/stdout, is written directly. */
    public static void write(Path path, Content content) throws IOException {
        write(path, content, true);
    }

    /**
     * As {@link #write}, for bulk that is quicker to compute again than to wait for: it waits for the disk only where it
     * replaces a file. A power cut soon afterwards can leave a new one short.
     */
    static void writeBulk(Path path, Content content) throws IOException {
        write(path, content, Files.exists(path));
    }

    private static void write(Path path, Content content, boolean durable) throws IOException {
        Path target = requireWritable(path);
        try {
            if (target.endsWith("stdout") && isDescriptor(target)) {
                // Opening it anew would give a redirected file a second position, and outputs would overlap.
                fill(new FileOutputStream(FileDescriptor.out), content);
            } else if (isStream(target)) {
                try (OutputStream out = new FileOutputStream(target.toFile(), true)) {
                    fill(out, content);
                }
            } else {
                replace(target, content, durable);
            }
        } catch (IOException e) {
            String reason =
                    e instanceof FileSystemException f && f.getReason() != null ? f.getReason() : e.getMessage();
            boolean full = reason != null && reason.contains("No space left");
            throw new IOException("cannot write " + path + ": " + (full ? "the disk is full" : reason), e);
        }
    }

    /** As {@link #write}, in UTF-8. */
    public static void writeText(Path path, TextContent content) throws IOException {
        write(path, utf8(content));
    }

    /**
     * Refuses a path that cannot be written, which a command should learn before it does long work.
     *
     * @return the path with its links followed
     */
    public static Path requireWritable(Path path) throws IOException {
        Path target = path.toAbsolutePath();
        for (int links = 0; !isDescriptor(target) && Files.isSymbolicLink(target); links++) {
            refuseIf(links == MAX_LINKS, path, "its links form a loop");
            target = target.resolveSibling(Files.readSymbolicLink(target));
        }
        if (!isStream(target)) {
            Path folder = target.getParent();
            refuseIf(Files.isDirectory(target), path, "it is a folder; give a file name");
            refuseIf(folder == null || !Files.isDirectory(folder), path, "the folder " + folder + " does not exist");
            refuseIf(!Files.isWritable(folder), path, "no permission to write in " + folder);
            refuseIf(Files.exists(target) && !Files.isWritable(target), path, "the file is read-only");
        }
        return target;
    }

    static Content utf8(TextContent content) {
        return out -> {
            try (Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8))) {
                content.writeTo(text);
            }
        };
    }

    private static void refuseIf(boolean refused, Path path, String reason) {
        if (refused) {
            throw new IllegalArgumentException("cannot write " + path + ": " + reason);
        }
    }

    private static boolean isDescriptor(Path path) {
        return path.startsWith("/dev/stdout")
                || path.startsWith("/dev/stderr")
                || path.startsWith("/dev/fd")
                || path.startsWith("/proc/self/fd");
    }

    private static boolean isStream(Path path) {
        return isDescriptor(path) || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
    }

    private static void replace(Path target, Content content, boolean durable) throws IOException {
        // Files.createTempFile would make the result private to its owner.
        String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
        Path temporary = Files.createFile(target.resolveSibling(".rankfit-" + unique + ".tmp"));
        try {
            try (FileOutputStream out = new FileOutputStream(temporary.toFile())) {
                PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
                if (old != null && Files.exists(target)) {
                    Files.setPosixFilePermissions(
                            temporary, old.readAttributes().permissions());
                }
                FreshFile file = new FreshFile(out, durable);
                content.writeTo(file);
                file.finish();
            }
            Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    private static void fill(OutputStream out, Content content) throws IOException {
        OutputStream keptOpen = new BufferedOutputStream(out, BUFFER_BYTES) {
            @Override
            public void close() throws IOException {
                flush();
            }
        };
        content.writeTo(keptOpen);
        keptOpen.flush();
    }
}
