package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.rankfit.internal.base.Watch;
import org.rankfit.internal.seam.Engine;

/** Sorts unlike items into batches of like ones. */
public final class Groups {
    private Groups() {}

    /**
     * Runs {@code work} on batches of items with equal keys, and returns its results in the order of the items.
     *
     * @param batchSize the most items that a batch with this one may have
     */
    public static <T, R> List<R> map(
            List<T> items, Function<T, Object> key, ToIntFunction<T> batchSize, Function<List<T>, List<R>> work) {
        if (items.size() == 1) {
            return List.copyOf(Watch.part(1, () -> work.apply(items)));
        }
        Map<Object, List<Integer>> groups = new LinkedHashMap<>();
        for (int i = 0; i < items.size(); i++) {
            groups.computeIfAbsent(key.apply(items.get(i)), unused -> new ArrayList<>())
                    .add(i);
        }
        Map<Integer, R> results = new TreeMap<>();
        for (List<Integer> group : groups.values()) {
            int size = group.size() == 1 ? 1 : Math.min(group.size(), batchSize.applyAsInt(items.get(group.get(0))));
            for (int first = 0; first < group.size(); first += size) {
                List<Integer> batch = group.subList(first, Math.min(group.size(), first + size));
                List<R> done = Watch.part(
                        (double) batch.size() / (items.size() - results.size()),
                        () -> work.apply(batch.stream().map(items::get).toList()));
                for (int i = 0; i < batch.size(); i++) {
                    results.put(batch.get(i), done.get(i));
                }
            }
        }
        return List.copyOf(results.values());
    }

    /** How many items keep all of an engine's workers busy. */
    public static int batchSize(Engine engine, int order, long doublesPerItem) {
        return (int) Math.min(Integer.MAX_VALUE, (long) engine.workers() * engine.batchSize(order, doublesPerItem));
    }
}
