package org.rankfit.internal.sweep;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Outcomes;
import org.rankfit.internal.simulate.Trials;

/**
 * Consecutive trials of one cell: the unit of work, on a thread or on another machine.
 *
 * @param cell the cell's place in {@link Spec#cells}
 * @param perTrial whether the result has each trial's outcome, and so grows with {@code count}
 */
public record Task(int cell, long first, long count, boolean perTrial) implements Serializable {
    /** About the most trials whose outcomes are held at a time. */
    static final int SLICE = 16_384;

    /** Runs on the calling thread, as the engine's first worker. */
    public TaskResult run(Spec spec, Engine engine) {
        Cell chosen = spec.cells().get(cell);
        Engine sized = spec.sized(engine);
        try (Trials trials = spec.trials(sized, 0, cell)) {
            return run(trials, spec.estimators().size(), Trials.batchSize(sized, chosen, spec.experiment()));
        }
    }

    TaskResult run(Trials trials, int methods, int batch) {
        List<Tally> tallies =
                Stream.generate(() -> new Tally(first)).limit(methods).toList();
        List<Outcomes> kept = new ArrayList<>();
        int slice = batch * Math.max(1, SLICE / batch);
        for (long done = 0; done < count; done += slice) {
            Outcomes outcomes = trials.run(first + done, (int) Math.min(slice, count - done));
            for (int m = 0; m < methods; m++) {
                for (int place = 0; place < outcomes.count(); place++) {
                    tallies.get(m)
                            .add(ErrorStatistics.of(
                                    outcomes.error(place, m), outcomes.rank(place, m), trials.countedRank()));
                }
            }
            if (perTrial) {
                kept.add(outcomes);
            }
        }
        return new TaskResult(this, tallies.stream().map(Tally::subtrees).toList(), List.copyOf(kept));
    }
}
