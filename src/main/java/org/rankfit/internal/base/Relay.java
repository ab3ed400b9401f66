package org.rankfit.internal.base;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Lets one thread read and write while workers compute. Each worker runs its tasks in order and none after a failure,
 * and the results come back in the order of submission.
 */
public final class Relay<T> implements AutoCloseable {
    /** So that a relay which nobody closes leaves no thread behind. */
    private static final long IDLE_SECONDS = 5;

    private final List<ThreadPoolExecutor> threads = new ArrayList<>();
    private final List<CompletableFuture<?>> lastTasks = new ArrayList<>();
    private final Deque<CompletableFuture<T>> results = new ArrayDeque<>();

    /** With no workers, the caller runs each task as it submits it. */
    public Relay(int workers) {
        for (int i = 0; i < workers; i++) {
            threads.add(
                    new ThreadPoolExecutor(0, 1, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                        Thread thread = new Thread(task, "rankfit-rows");
                        thread.setDaemon(true);
                        return thread;
                    }));
            lastTasks.add(CompletableFuture.completedFuture(true));
        }
    }

    public void submit(int worker, Supplier<T> task) {
        if (threads.isEmpty()) {
            results.add(CompletableFuture.completedFuture(task.get()));
            return;
        }
        CompletableFuture<T> result = lastTasks.get(worker).thenApplyAsync(done -> task.get(), threads.get(worker));
        lastTasks.set(worker, result);
        results.add(result);
    }

    /** Whether each worker has a task and another one waits, so that it is time to {@link #take}. */
    public boolean isFull() {
        return results.size() > threads.size();
    }

    public boolean isEmpty() {
        return results.isEmpty();
    }

    /** Waits for the oldest result, and throws what its task threw. */
    public T take() {
        return Futures.await(results.remove());
    }

    /** Waits for all tasks, whatever becomes of them, so that what they use can be freed. */
    @Override
    public void close() {
        lastTasks.forEach(task -> task.handle((result, failure) -> true).join());
        threads.forEach(ThreadPoolExecutor::shutdown);
        results.clear();
    }
}
