package org.rankfit.internal.base;

import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets the caller of a long computation follow it and stop it. The watch belongs to the calling thread, so code at any
 * depth reaches it without a parameter. On other threads, and outside {@link Observer#watch}, it does nothing.
 *
 * <p>The work is the interval from 0 to 1. A {@link #part} takes a share of what is left of the part around it.
 */
public final class Watch {
    /** The total that is reported. */
    public static final long STEPS = 1000;

    private static final ThreadLocal<@Nullable Watch> CURRENT = new ThreadLocal<>();

    /** Told how much is done, on the calling thread. */
    public interface Progress {
        void update(long done, long total);
    }

    /** Whoever follows a computation. An interrupt stops it as {@code cancelled} does. */
    public record Observer(Progress progress, BooleanSupplier cancelled) {
        public static final Observer NONE = new Observer((done, total) -> {}, () -> false);

        public Observer withProgress(Progress listener) {
            return new Observer(listener, cancelled);
        }

        public Observer withCancellation(BooleanSupplier condition) {
            return new Observer(progress, Objects.requireNonNull(condition, "cancelled"));
        }

        /** Runs {@code work}. Inside other watched work, it is only a step of that. */
        public <T> T watch(Supplier<T> work) {
            Watch outer = CURRENT.get();
            if (outer != null && !outer.reporting) {
                return work.get();
            }
            Watch watch = new Watch(this);
            CURRENT.set(watch);
            try {
                watch.moveTo(0);
                T result = work.get();
                if (watch.stop != null) {
                    throw watch.stop;
                }
                progress.update(STEPS, STEPS);
                return result;
            } finally {
                CURRENT.set(outer);
            }
        }
    }

    private final Observer observer;
    private double start;
    private double end = 1;
    private double position;
    private long reported = -1;

    /** Whether the observer's own code is running, which may start other work. */
    private boolean reporting;

    /** Kept and thrown again, since a batch takes some exceptions for the failure of one item. */
    private @Nullable RuntimeException stop;

    private Watch(Observer observer) {
        this.observer = observer;
    }

    /** Throws {@link CancellationException} if the work is to stop. An interrupt stays set. */
    public static void check() {
        reach(0);
    }

    /** Says that this share of the current part is done, and then does what {@link #check} does. */
    public static void reach(double share) {
        Watch watch = CURRENT.get();
        if (watch != null && !watch.reporting) {
            watch.moveTo(watch.start + share * (watch.end - watch.start));
        }
    }

    /** Runs work that is about this share of what is left of the current part. */
    public static <T> T part(double share, Supplier<T> work) {
        Watch watch = CURRENT.get();
        if (watch == null || watch.reporting) {
            return work.get();
        }
        double start = watch.start;
        double end = watch.end;
        watch.start = watch.position;
        watch.end = watch.position + share * (end - watch.position);
        try {
            T result = work.get();
            watch.moveTo(watch.end);
            return result;
        } finally {
            watch.start = start;
            watch.end = end;
        }
    }

    private void moveTo(double next) {
        position = Math.max(position, next);
        if (stop == null) {
            reporting = true;
            try {
                report();
            } catch (RuntimeException e) {
                stop = e;
            } finally {
                reporting = false;
            }
        }
        if (stop != null) {
            throw stop;
        }
    }

    private void report() {
        long done = Math.min(STEPS - 1, (long) (position * STEPS));
        if (done > reported) {
            reported = done;
            observer.progress.update(done, STEPS);
        }
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("the fit was interrupted");
        }
        if (observer.cancelled.getAsBoolean()) {
            throw new CancellationException("the fit was cancelled");
        }
    }
}
