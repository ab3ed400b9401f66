package org.rankfit.internal.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** How far a sweep has come: the statistics of the finished cells, and the tallies of the cell in progress. */
final class Ledger {
    private final Spec spec;
    private final List<List<ErrorStatistics>> finished = new ArrayList<>();
    private List<Tally> tallies;
    private long trial;
    private long done;

    Ledger(Spec spec) {
        this.spec = spec;
        this.tallies = emptyTallies();
    }

    /** Adds the next task's result, and returns whether that finishes its cell. */
    boolean add(TaskResult result) {
        Task task = result.task();
        if (task.cell() != cell() || task.first() != trial) {
            throw new IllegalStateException("expected trial " + trial + " of cell " + cell() + ", but got " + task);
        }
        addSubtrees(result.subtrees());
        if (trial < spec.cells().get(cell()).trials()) {
            return false;
        }
        addFinished(tallies.stream().map(Tally::total).toList());
        return true;
    }

    /** Adds the next trials of the cell in progress, for each estimator. */
    void addSubtrees(List<List<ErrorStatistics>> subtrees) {
        for (int m = 0; m < tallies.size(); m++) {
            subtrees.get(m).forEach(tallies.get(m)::add);
        }
        trial += subtrees.get(0).stream().mapToLong(ErrorStatistics::trials).sum();
    }

    void addFinished(List<ErrorStatistics> totals) {
        done += totals.get(0).trials();
        finished.add(totals);
        tallies = emptyTallies();
        trial = 0;
    }

    /** The place of the cell in progress. */
    int cell() {
        return finished.size();
    }

    /** Its next trial. */
    long trial() {
        return trial;
    }

    /** The finished trials of all cells. */
    long done() {
        return done + trial;
    }

    List<List<ErrorStatistics>> finished() {
        return finished;
    }

    List<List<ErrorStatistics>> subtrees() {
        return tallies.stream().map(Tally::subtrees).toList();
    }

    private List<Tally> emptyTallies() {
        return Stream.generate(() -> new Tally(0))
                .limit(spec.estimators().size())
                .toList();
    }
}
