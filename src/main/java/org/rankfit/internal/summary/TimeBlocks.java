package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Cuts a system's instants into consecutive blocks with equally many transitions.
 *
 * @param <S> the summary of a block
 */
public final class TimeBlocks<S> {
    private final Counter counter;
    private final int blocks;
    private final long total;
    private final Supplier<S> cut;
    private final List<S> summaries = new ArrayList<>();

    /** Counts the transitions that end at a series of instants. */
    public static final class Counter {
        private final int history;
        private long run;
        private long transitions;

        /** @param history how many instants come before the one that a transition predicts */
        public Counter(int history) {
            this.history = history;
        }

        public void add() {
            transitions += ++run > history ? 1 : 0;
        }

        public void endTrajectory() {
            run = 0;
        }

        public long transitions() {
            return transitions;
        }
    }

    /**
     * Starts before the first instant.
     *
     * @param total the transitions of all blocks, which one block does not need
     * @param cut ends a block, and returns its summary
     */
    public TimeBlocks(int history, int blocks, long total, Supplier<S> cut) {
        counter = new Counter(history);
        this.blocks = blocks;
        this.total = total;
        this.cut = cut;
    }

    /** Call it after each instant has gone to whatever is cut. */
    public void add() {
        counter.add();
        int block = summaries.size() + 1;
        if (block < blocks && counter.transitions() == total * block / blocks) {
            summaries.add(cut.get());
        }
    }

    public void endTrajectory() {
        counter.endTrajectory();
    }

    /** The share of all transitions that have come. */
    public double share() {
        return (double) counter.transitions() / (double) Math.max(1, total);
    }

    /** Ends the last block, and returns them all. */
    public List<S> finish() {
        summaries.add(cut.get());
        return List.copyOf(summaries);
    }
}
