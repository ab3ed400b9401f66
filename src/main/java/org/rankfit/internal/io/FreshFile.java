package org.rankfit.internal.io;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.concurrent.CompletableFuture;
import org.rankfit.internal.base.Futures;

/**
 * The stream into a new regular file. Closing only flushes it. If it must be durable, what comes in as buffers is sent
 * on to the disk in the background, so that little is left to wait for at the end.
 */
final class FreshFile extends BufferedOutputStream implements WritableByteChannel {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int SYNC_BYTES = 1 << 24;

    private final FileOutputStream file;
    private final boolean durable;
    private CompletableFuture<?> syncing = CompletableFuture.completedFuture(true);
    private long unsynced;

    FreshFile(FileOutputStream file, boolean durable) {
        super(file, BUFFER_BYTES);
        this.file = file;
        this.durable = durable;
    }

    @Override
    public int write(ByteBuffer bytes) throws IOException {
        flush();
        int count = file.getChannel().write(bytes);
        unsynced += count;
        if (durable && unsynced >= SYNC_BYTES && syncing.isDone()) {
            awaitSync();
            unsynced = 0;
            syncing = CompletableFuture.runAsync(this::force, task -> new Thread(task, "rankfit-sync").start());
        }
        return count;
    }

    void overwriteStart(byte[] bytes) throws IOException {
        flush();
        ByteBuffer start = ByteBuffer.wrap(bytes);
        while (start.hasRemaining()) {
            file.getChannel().write(start, start.position());
        }
    }

    void finish() throws IOException {
        flush();
        if (durable) {
            awaitSync();
            file.getFD().sync();
        }
    }

    private void force() {
        try {
            file.getChannel().force(false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The system reports a failed write only once, so that of the background must not be lost. */
    private void awaitSync() throws IOException {
        try {
            Futures.await(syncing);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void close() throws IOException {
        flush();
    }
}
