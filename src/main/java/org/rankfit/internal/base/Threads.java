package org.rankfit.internal.base;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Spreads a loop over the calling thread and whichever of a backend's other threads are idle. */
public final class Threads implements AutoCloseable {
    public static final Threads CALLER_ONLY = new Threads(1);

    /** Below this many operations, waking a thread costs more than it saves. */
    private static final double LEAST_SHARED_WORK = 200_000;

    private final int count;
    private final Semaphore idle;
    private final ExecutorService pool = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "rankfit-batch");
        thread.setDaemon(true);
        return thread;
    });

    public Threads(int count) {
        this.count = count;
        idle = new Semaphore(count - 1);
    }

    public int count() {
        return count;
    }

    /** Runs {@code body} for 0 … length − 1, each costing about {@code work} operations, and waits for all. */
    public void forEach(int length, double work, IntConsumer body) {
        if (count == 1 || length == 1 || work * length < LEAST_SHARED_WORK) {
            for (int i = 0; i < length; i++) {
                body.accept(i);
            }
            return;
        }
        AtomicInteger next = new AtomicInteger();
        Runnable share = () -> {
            for (int i = next.getAndIncrement(); i < length; i = next.getAndIncrement()) {
                body.accept(i);
            }
        };
        List<CompletableFuture<?>> others = new ArrayList<>();
        while (others.size() < length - 1 && idle.tryAcquire()) {
            others.add(onAcquiredThread(share));
        }
        try {
            share.run();
        } finally {
            Futures.await(CompletableFuture.allOf(others.toArray(CompletableFuture<?>[]::new)));
        }
    }

    /** Starts {@code work} operations on an idle thread. If there is none, or they are few, it does them before it returns. */
    public CompletableFuture<?> start(double work, Runnable body) {
        if (work >= LEAST_SHARED_WORK && idle.tryAcquire()) {
            return onAcquiredThread(body);
        }
        body.run();
        return CompletableFuture.completedFuture(true);
    }

    private CompletableFuture<?> onAcquiredThread(Runnable body) {
        return CompletableFuture.runAsync(body, pool).whenComplete((done, failure) -> idle.release());
    }

    @Override
    public String toString() {
        return count + (count == 1 ? " thread" : " threads");
    }

    @Override
    public void close() {
        pool.shutdown();
    }
}
