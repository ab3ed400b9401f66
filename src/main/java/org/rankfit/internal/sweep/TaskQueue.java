package org.rankfit.internal.sweep;

import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.simulate.Cell;

/** Cuts the trials that remain into tasks, in order, at sizes that the runner chooses. Not for several threads. */
public final class TaskQueue {
    private final List<Cell> cells;
    private final boolean perTrial;
    private int cell;
    private long trial;

    TaskQueue(Spec spec, int cell, long trial, boolean perTrial) {
        this.cells = spec.cells();
        this.cell = cell;
        this.trial = trial;
        this.perTrial = perTrial;
    }

    /** Whether results have each trial's outcome, so that tasks should stay small enough for them to fit in memory. */
    public boolean perTrial() {
        return perTrial;
    }

    /** The next task, with at most as many trials as {@code size} gives for its cell; null when none is left. */
    public @Nullable Task next(ToLongFunction<Cell> size) {
        if (cell == cells.size()) {
            return null;
        }
        long remaining = cells.get(cell).trials() - trial;
        Task task =
                new Task(cell, trial, Math.min(remaining, Math.max(1, size.applyAsLong(cells.get(cell)))), perTrial);
        if (task.count() == remaining) {
            cell++;
            trial = 0;
        } else {
            trial += task.count();
        }
        return task;
    }
}
