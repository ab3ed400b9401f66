package org.rankfit.internal.base;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Results from other threads. */
public final class Futures {
    private Futures() {}

    /** Waits for a result, and throws what its thread threw. */
    public static <T> T await(CompletableFuture<T> result) {
        try {
            return result.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error cause) {
                throw cause;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
