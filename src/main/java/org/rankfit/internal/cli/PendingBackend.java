package org.rankfit.internal.cli;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Futures;

/** A backend that another thread is opening. */
final class PendingBackend implements AutoCloseable {
    private final CompletableFuture<Backend> backend;

    PendingBackend(Supplier<Backend> opener) {
        backend = CompletableFuture.supplyAsync(opener, task -> new Thread(task, "rankfit-backend").start());
    }

    /** Waits for the backend, and throws what opening it threw. */
    Backend get() {
        return Futures.await(backend);
    }

    /** Waits too, because a JVM that exits while it loads a native library can crash. */
    @Override
    public void close() {
        if (backend.handle((opened, failure) -> failure == null).join()) {
            backend.join().close();
        }
    }
}
