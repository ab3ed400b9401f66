package org.rankfit.internal.identify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.rankfit.internal.summary.Lags;

/** Climbs to the prior with the most evidence, one of its numbers at a time. */
final class PriorSearch {
    /** A move must lower the cost by this much. */
    private static final double GAIN = 0.05;

    /** What each lag adds to the cost, so that one that the prior has shrunk to nothing is left out. */
    private static final double LAG_COST = 0.1;

    /** What feedthrough adds to it: most sampled plants have none. */
    private static final double FEEDTHROUGH_COST = 4;

    private static final double[] STEPS = {2, 1, 0.5};

    private final Evidence evidence;
    private final List<Move> moves = new ArrayList<>();
    private Prior best;

    /** A direction in the prior's four numbers. */
    private record Move(double stateLevel, double inputLevel, double stateDecay, double inputDecay) {
        Prior from(Prior prior, double step) {
            return new Prior(
                    prior.lags(),
                    prior.stateLevel() + step * stateLevel,
                    prior.inputLevel() + step * inputLevel,
                    prior.stateDecay() + step * stateDecay,
                    prior.inputDecay() + step * inputDecay);
        }
    }

    /** Finds the best prior over all these lags. */
    PriorSearch(Evidence evidence, Lags lags, boolean inputs) {
        this.evidence = evidence;
        moves.add(new Move(2, 0, 0, 0));
        moves.add(new Move(0, 0, 1, 0));
        if (inputs) {
            moves.addAll(List.of(new Move(0, 2, 0, 0), new Move(0, 0, 0, 1), new Move(2, 2, 0, 0)));
        }
        best = new Prior(lags, -4, -4, -1, -1);
        for (int level = 0; level <= 16; level += 4) {
            offer(new Prior(lags, level, level, -1, -1));
        }
        for (double step : STEPS) {
            climb(step);
        }
    }

    Prior best() {
        return best;
    }

    /** Drops the feedthrough unless the evidence asks for it. */
    void questionFeedthrough() {
        offer(best.with(new Lags(best.lags().states(), best.lags().inputs(), false)));
    }

    /** Drops the lags that the evidence does not ask for. */
    void trimLags() {
        Lags all = best.lags();
        tryLags(all.states(), lags -> new Lags(lags, all.inputs(), all.feedthrough()));
        int states = best.lags().states();
        tryLags(all.inputs(), lags -> new Lags(states, lags, all.feedthrough()));
        if (!best.lags().equals(all)) {
            climb(1);
            climb(0.5);
        }
    }

    /** Tries counts that grow by half, and then the neighbours of the best. */
    private void tryLags(int most, IntFunction<Lags> terms) {
        int chosen = most;
        for (int lags = 1; lags < most; lags += Math.max(1, lags / 2)) {
            chosen = offer(best.with(terms.apply(lags))) ? lags : chosen;
        }
        for (int sign : new int[] {-1, 1}) {
            while (chosen + sign >= 1 && chosen + sign <= most && offer(best.with(terms.apply(chosen + sign)))) {
                chosen += sign;
            }
        }
    }

    private void climb(double step) {
        Prior before;
        do {
            before = best;
            for (Move move : moves) {
                double signed = offer(move.from(best, step)) ? step : -step;
                boolean rising = true;
                while (rising) {
                    rising = offer(move.from(best, signed));
                }
            }
        } while (!before.equals(best));
    }

    private boolean offer(Prior candidate) {
        boolean better = cost(candidate) < cost(best) - GAIN;
        best = better ? candidate : best;
        return better;
    }

    private double cost(Prior prior) {
        Lags lags = prior.lags();
        return evidence.cost(prior)
                + LAG_COST * (lags.states() + lags.inputs())
                + (lags.feedthrough() ? FEEDTHROUGH_COST : 0);
    }
}
