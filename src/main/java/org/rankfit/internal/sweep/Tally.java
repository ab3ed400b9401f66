package org.rankfit.internal.sweep;

import java.util.ArrayList;
import java.util.List;

/**
 * The statistics of consecutive trials, merged along one binary tree over the trial indices. However the trials are cut
 * into tasks, the same numbers are added in the same order, so the result has the same bits. It holds O(log trials).
 */
final class Tally {
    /** Whole subtrees, in the order of their trials. Each has 2ᵏ trials and starts at a multiple of that. */
    private final List<ErrorStatistics> subtrees = new ArrayList<>();

    private long end;

    Tally(long firstTrial) {
        end = firstTrial;
    }

    /** Adds the next trial, or the next subtree of the tally that follows this one. */
    void add(ErrorStatistics subtree) {
        ErrorStatistics merged = subtree;
        end += subtree.trials();
        while (!subtrees.isEmpty()
                && subtrees.get(subtrees.size() - 1).trials() == merged.trials()
                && (end & (2 * merged.trials() - 1)) == 0) {
            merged = subtrees.remove(subtrees.size() - 1).plus(merged);
        }
        subtrees.add(merged);
    }

    List<ErrorStatistics> subtrees() {
        return List.copyOf(subtrees);
    }

    ErrorStatistics total() {
        return subtrees.stream().reduce(ErrorStatistics.EMPTY, ErrorStatistics::plus);
    }
}
