package org.rankfit.internal.sweep;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps other sweeps out of a folder. The system frees it when the process ends, however that happens. */
final class FolderLock implements Closeable {
    /** On POSIX, closing any channel to a file drops this process's lock on it, so a second one is never opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;
    private List<String> warnings = List.of();

    private FolderLock(Path file) throws IOException {
        this.file = file;
        this.channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    /** Locks a file in {@code home}. Messages call the folder {@code shown}. */
    static FolderLock acquire(Path home, Path shown) throws IOException {
        Path file = home.toRealPath().resolve("lock");
        if (!HELD.add(file)) {
            throw busy(shown);
        }
        FolderLock lock = null;
        try {
            lock = new FolderLock(file);
            lock.take(shown);
            return lock;
        } catch (IOException | RuntimeException e) {
            if (lock != null) {
                lock.channel.close();
            }
            HELD.remove(file);
            if (e instanceof OverlappingFileLockException) {
                throw busy(shown);
            }
            throw e;
        }
    }

    private void take(Path shown) throws IOException {
        try {
            if (channel.tryLock() == null) {
                throw busy(shown);
            }
        } catch (IOException | UnsupportedOperationException e) {
            if (!channel.isOpen()) {
                throw e;
            }
            warnings = List.of("the file system of " + shown + " has no locks (" + e.getMessage()
                    + "), so nothing keeps a second sweep out of it: run one at a time there");
        }
    }

    /** One sentence if the file system has no locks, as many Lustre and NFS mounts do not. */
    List<String> warnings() {
        return warnings;
    }

    private static IllegalArgumentException busy(Path folder) {
        return new IllegalArgumentException("another sweep is writing to " + folder
                + ": wait for it to end, or choose another folder with `withOutput`");
    }

    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } finally {
            HELD.remove(file);
        }
    }
}
