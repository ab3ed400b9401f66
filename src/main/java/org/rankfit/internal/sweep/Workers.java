package org.rankfit.internal.sweep;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Trials;

/** The threads of one local run. They take tasks in order, and the calling thread collects the results in that order. */
final class Workers implements AutoCloseable {
    /** Tasks grow until they take about this long: short enough to record often and to end together. */
    private static final long TASK_NANOS = 100_000_000;

    private static final long POLL_MILLIS = 100;

    /** How many tasks a worker may be ahead of the oldest one that is not collected, which bounds memory. */
    private static final int LEAD = 16;

    /** A task that a worker has taken, and where its result will be. */
    private record Claim(Task task, CompletableFuture<TaskResult> result) {}

    private final Engine engine;
    private final Spec spec;
    private final TaskQueue tasks;
    private final int count;
    private final List<Thread> threads = new ArrayList<>();
    private final BlockingQueue<Claim> claims = new LinkedBlockingQueue<>();
    private final Semaphore room;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile boolean exhausted;

    Workers(Engine engine, Spec spec, TaskQueue tasks, int count) {
        this.engine = engine;
        this.spec = spec;
        this.tasks = tasks;
        this.count = count;
        this.room = new Semaphore(LEAD * count);
    }

    void run(TaskRunner.Sink sink) throws IOException {
        for (int index = 0; index < count; index++) {
            Thread thread = new Thread(new Worker(index), "rankfit-sweep-" + index);
            thread.setDaemon(true);
            thread.setUncaughtExceptionHandler((dead, cause) -> failure.compareAndSet(null, cause));
            threads.add(thread);
            thread.start();
        }
        try {
            collect(sink);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the sweep was interrupted");
        }
    }

    private void collect(TaskRunner.Sink sink) throws IOException, InterruptedException {
        while (!exhausted || !claims.isEmpty()) {
            Claim claim = claims.poll(1, TimeUnit.MILLISECONDS);
            if (claim != null) {
                sink.accept(await(claim.result(), sink));
                room.release();
            }
            rethrowFailure();
        }
    }

    private TaskResult await(CompletableFuture<TaskResult> result, TaskRunner.Sink sink)
            throws IOException, InterruptedException {
        while (true) {
            try {
                return result.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException | ExecutionException stillRunning) {
                rethrowFailure();
                sink.idle();
            }
        }
    }

    private void rethrowFailure() {
        Throwable cause = failure.get();
        if (cause instanceof Error error) {
            throw error;
        }
        if (cause != null) {
            throw cause instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(cause);
        }
    }

    /** Stops the threads and waits for them, so that their device memory is free before the backend closes. */
    @Override
    public void close() {
        threads.forEach(Thread::interrupt);
        boolean interrupted = Thread.interrupted();
        for (Thread thread : threads) {
            while (thread.isAlive()) {
                try {
                    thread.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Keeps one cell's workspace open over all the tasks that it takes from that cell. */
    private final class Worker implements Runnable {
        private final int index;
        private @Nullable Cell sizedFor;
        private int batch;
        private int batchesPerTask;

        Worker(int index) {
            this.index = index;
        }

        @Override
        public void run() {
            for (Claim claim = claim(); claim != null; ) {
                claim = runCell(claim);
            }
        }

        /** Returns the first claim on another cell. */
        private @Nullable Claim runCell(Claim first) {
            int cell = first.task().cell();
            try (Trials trials = spec.trials(engine, index, cell)) {
                Claim claim = first;
                for (; claim != null && claim.task().cell() == cell; claim = claim()) {
                    long start = System.nanoTime();
                    claim.result()
                            .complete(claim.task().run(trials, spec.estimators().size(), batch));
                    if (System.nanoTime() - start < TASK_NANOS && 2L * batchesPerTask * batch <= Task.SLICE) {
                        batchesPerTask *= 2;
                    }
                }
                return claim;
            }
        }

        private @Nullable Claim claim() {
            try {
                room.acquire();
            } catch (InterruptedException stopped) {
                return null;
            }
            synchronized (tasks) {
                Task task = tasks.next(this::taskSize);
                if (task == null) {
                    exhausted = true;
                    return null;
                }
                Claim claim = new Claim(task, new CompletableFuture<>());
                claims.add(claim);
                return claim;
            }
        }

        private long taskSize(Cell cell) {
            if (!cell.equals(sizedFor)) {
                sizedFor = cell;
                batch = Trials.batchSize(engine, cell, spec.experiment());
                batchesPerTask = 1;
            }
            long share = spec.cells().size() < count ? (cell.trials() + count - 1) / count : cell.trials();
            return Math.min(share, (long) batch * batchesPerTask);
        }
    }
}
