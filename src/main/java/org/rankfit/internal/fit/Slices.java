package org.rankfit.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import org.rankfit.internal.base.Threads;
import org.rankfit.internal.base.Watch;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.WorkerEngine;

/**
 * Cuts a long list of data sets into slices, each of which one worker takes through the whole fit. For small sets the
 * work on the host is as much as the backend's, and this way it is shared too, and stays in the cache.
 */
final class Slices {
    private static final int LEAST_SETS = 32;
    private static final int USUAL_SETS = 256;

    /** Enough for workers of unequal speed to end together. */
    private static final int SLICES_PER_WORKER = 4;

    private Slices() {}

    /** Returns the results in the order of the sets. The slices depend on the numbers of sets and workers alone. */
    static <T, R> List<R> map(
            Engine engine,
            List<Attempt<T>> sets,
            ToIntFunction<T> width,
            BiFunction<Engine, List<Attempt<T>>, List<R>> work) {
        int workers = engine.workers();
        int size = sets.size() < LEAST_SETS * workers ? sets.size() : size(engine, sets, width);
        if (size >= sets.size()) {
            return work.apply(engine, sets);
        }
        int count = (sets.size() - 1) / size + 1;
        AtomicReferenceArray<List<R>> done = new AtomicReferenceArray<>(count);
        AtomicInteger next = new AtomicInteger();
        AtomicBoolean failed = new AtomicBoolean();
        // The calling thread has its own watch. The first failure, there or elsewhere, stops the helpers too.
        Watch.Observer helpers = Watch.Observer.NONE.withCancellation(failed::get);
        try (Threads threads = new Threads(workers)) {
            threads.forEach(workers, Double.POSITIVE_INFINITY, worker -> {
                Engine own = new WorkerEngine(engine, worker);
                try {
                    for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                        List<Attempt<T>> slice = sets.subList(i * size, Math.min(sets.size(), (i + 1) * size));
                        Watch.reach((double) i / count);
                        done.set(i, Watch.part(1.0 / (count - i), () -> helpers.watch(() -> work.apply(own, slice))));
                    }
                } catch (RuntimeException | Error e) {
                    if (!failed.getAndSet(true)) {
                        next.set(count);
                        throw e;
                    }
                }
            });
        }
        List<R> all = new ArrayList<>(sets.size());
        for (int i = 0; i < count; i++) {
            all.addAll(done.get(i));
        }
        return all;
    }

    /** No slice is smaller than a batch, which on a GPU is thousands. */
    private static <T> int size(Engine engine, List<Attempt<T>> sets, ToIntFunction<T> width) {
        int order = sets.stream()
                .filter(Attempt::succeeded)
                .mapToInt(set -> width.applyAsInt(set.get()))
                .min()
                .orElse(1);
        int even = Math.max(LEAST_SETS, sets.size() / (SLICES_PER_WORKER * engine.workers()));
        return Math.max(engine.batchSize(order, (long) order * order), Math.min(USUAL_SETS, even));
    }
}
