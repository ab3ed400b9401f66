package org.rankfit.internal.cpu;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Predicate;

/** Gives the calls on one item their scratch memory and their share of threads. Threads can share it. */
final class BlasCalls implements AutoCloseable {
    /** Below this many operations, BLAS threads cost more than they save. */
    private static final double LEAST_THREADED_WORK = 3e8;

    private final int threads;
    private final Deque<Scratch> idle = new ConcurrentLinkedDeque<>();

    BlasCalls(int threads) {
        this.threads = threads;
    }

    static boolean isWorthThreads(double work) {
        return work >= LEAST_THREADED_WORK;
    }

    /** Runs calls that cost about {@code work} operations, and returns whether they succeeded. */
    boolean run(double work, Predicate<Scratch> calls) {
        Scratch reused = idle.pollFirst();
        Scratch scratch = reused != null ? reused : new Scratch();
        try {
            return OpenBlas.get().run(isWorthThreads(work) ? threads : 1, () -> calls.test(scratch));
        } finally {
            scratch.reset();
            idle.addFirst(scratch);
        }
    }

    @Override
    public void close() {
        idle.forEach(Scratch::free);
        idle.clear();
    }
}
