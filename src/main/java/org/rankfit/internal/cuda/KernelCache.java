package org.rankfit.internal.cuda;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Compiled kernels on disk. A file is named by the hash of its inputs, begins with the hash of its content, and appears
 * by a rename, so jobs that start together need no lock. A cache that cannot be used or trusted is passed over.
 */
record KernelCache(Path folder) {
    private static final int HASH_BYTES = 32;
    private static final Set<PosixFilePermission> PRIVATE = PosixFilePermissions.fromString("rwx------");

    static KernelCache ofUser() {
        String chosen = System.getenv("XDG_CACHE_HOME");
        Path caches = chosen == null || chosen.isBlank()
                ? Path.of(System.getProperty("user.home").replace("?", ""), ".cache")
                : Path.of(chosen).toAbsolutePath();
        return new KernelCache(caches.resolve("rankfit").resolve("kernels"));
    }

    byte[] get(String inputs, Supplier<byte[]> compile) {
        if (!isPrivate()) {
            return compile.get();
        }
        Path file = folder.resolve(HexFormat.of().formatHex(hash(inputs.getBytes(StandardCharsets.UTF_8))));
        byte[] image = read(file);
        if (image == null) {
            image = compile.get();
            write(file, image);
        }
        return image;
    }

    /** Creates the folder if need be. Whoever else could write to it could run code on this user's device. */
    private boolean isPrivate() {
        // A user without a home gets a relative path.
        if (!folder.isAbsolute()) {
            return false;
        }
        try {
            if (!folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                return Files.isDirectory(Files.createDirectories(folder));
            }
            Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(PRIVATE));
            PosixFileAttributes found =
                    Files.readAttributes(folder, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            return found.permissions().equals(PRIVATE) && found.owner().equals(Files.getOwner(Path.of("/proc/self")));
        } catch (IOException e) {
            return false;
        }
    }

    private static byte @Nullable [] read(Path file) {
        try {
            byte[] stored = Files.readAllBytes(file);
            byte[] image = Arrays.copyOfRange(stored, Math.min(HASH_BYTES, stored.length), stored.length);
            return Arrays.equals(hash(image), Arrays.copyOf(stored, HASH_BYTES)) ? image : null;
        } catch (IOException e) {
            return null;
        }
    }

    private void write(Path file, byte[] image) {
        byte[] stored = ByteBuffer.allocate(HASH_BYTES + image.length)
                .put(hash(image))
                .put(image)
                .array();
        try {
            Path partial = Files.createTempFile(folder, "partial", "");
            try {
                Files.move(Files.write(partial, stored), file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException e) {
            // A full or read-only disk only costs the next process a compilation.
        }
    }

    private static byte[] hash(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
