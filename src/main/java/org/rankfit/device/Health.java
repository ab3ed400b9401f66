package org.rankfit.device;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;

/**
 * The statuses of a batch's items, found when they are first asked for, so that no operation waits for the device. A
 * failed item always has an entry that is not finite, so only a batch with such an entry needs to ask its sources.
 */
final class Health {
    private final Batch batch;
    private final Status ownFailure;
    private final List<Health> sources;
    private double @Nullable [] probes;
    private @Nullable List<Status> statuses;

    Health(Batch batch, Status ownFailure, List<Health> sources) {
        this.batch = batch;
        this.ownFailure = ownFailure;
        this.sources = sources;
    }

    /** 1 × 1: NaN for an item with an entry that is not finite, and otherwise 0. */
    static Batch probe(Batch batch) {
        return batch.workspace().keeping(() -> batch.times(0).sum());
    }

    /** Without recursion, as an iteration can make a long chain. */
    List<Status> statuses() {
        Deque<Health> open = new ArrayDeque<>(List.of(this));
        while (!open.isEmpty()) {
            List<Health> needed = open.element().resolve();
            if (needed.isEmpty()) {
                open.pop();
            }
            needed.forEach(open::push);
        }
        return Objects.requireNonNull(statuses);
    }

    /** Finds the statuses, or returns the sources whose own it must know first. */
    private List<Health> resolve() {
        if (statuses != null) {
            return List.of();
        }
        double[] found = probes != null ? probes : probe(batch).downloadScalars();
        probes = found;
        if (Arrays.stream(found).noneMatch(Double::isNaN)) {
            statuses = Collections.nCopies(found.length, Status.OK);
            return List.of();
        }
        List<Health> unknown =
                sources.stream().filter(source -> source.statuses == null).toList();
        if (unknown.isEmpty()) {
            List<Status> all = new ArrayList<>();
            for (int item = 0; item < found.length; item++) {
                all.add(Double.isNaN(found[item]) ? firstFailure(item) : Status.OK);
            }
            statuses = List.copyOf(all);
        }
        return unknown;
    }

    private Status firstFailure(int item) {
        return sources.stream()
                .map(source -> Objects.requireNonNull(source.statuses).get(item))
                .filter(status -> status != Status.OK)
                .findFirst()
                .orElse(ownFailure);
    }
}
