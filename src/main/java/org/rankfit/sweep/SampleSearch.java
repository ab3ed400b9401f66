package org.rankfit.sweep;

import java.util.OptionalLong;
import java.util.function.LongToDoubleFunction;

/**
 * Finds where an error that falls with n meets a target, within a budget of work. The budget counts operations, not
 * seconds, so the answer is the same on every machine.
 */
final class SampleSearch {
    /** The search ends once the answer is known to this factor. Monte Carlo noise is larger. */
    private static final double RESOLUTION = 1.02;

    /** Steps aim this far past the n that an error in 1/√n predicts, so that one step tends to bracket the answer. */
    private static final double OVERSHOOT = 1.15;

    private static final double LONGEST_STEP = 100;

    /**
     * @param missed the largest n below {@code reached} that missed the target, or 0
     * @param errorAtMissed the error there
     * @param reached the least n that met the target
     */
    record Outcome(long missed, double errorAtMissed, OptionalLong reached) {
        boolean isResolved() {
            return reached.isPresent()
                    && (double) reached.getAsLong() <= Math.max((double) missed + 1, RESOLUTION * (double) missed);
        }
    }

    private final long least;
    private final long most;
    private final LongToDoubleFunction cost;
    private final double budget;

    /** Searches from {@code least} to {@code most} samples, where trying n uses up {@code cost(n)} of the budget. */
    SampleSearch(long least, long most, LongToDoubleFunction cost, double budget) {
        this.least = least;
        this.most = most;
        this.cost = cost;
        this.budget = budget;
    }

    Outcome find(LongToDoubleFunction error, double target) {
        Outcome known = new Outcome(0, Double.NaN, OptionalLong.empty());
        double left = budget;
        for (long n = least; n > known.missed && !known.isResolved() && cost.applyAsDouble(n) <= left; ) {
            left -= cost.applyAsDouble(n);
            double found = error.applyAsDouble(n);
            known = found <= target
                    ? new Outcome(known.missed, known.errorAtMissed, OptionalLong.of(n))
                    : new Outcome(n, found, known.reached);
            if (known.missed == 0) {
                break;
            }
            n = next(known, n, found / target, left);
        }
        return known;
    }

    private long next(Outcome known, long n, double excess, double left) {
        double predicted =
                (double) n * Math.min(excess * excess * (excess > 1 ? OVERSHOOT : 1 / OVERSHOOT), LONGEST_STEP);
        if (known.reached.isEmpty()) {
            // At least doubling crosses the plateaus on which a thresholded estimate gains nothing.
            long next = Math.min(most, Math.max(2 * n, (long) predicted));
            while (cost.applyAsDouble(next) > left && next > 2 * n) {
                next = Math.max(2 * n, next / 2);
            }
            return next;
        }
        long high = known.reached.getAsLong();
        double middle = Math.sqrt((double) known.missed * (double) high);
        double next = n == high ? Math.max(predicted, middle) : Math.min(predicted, middle);
        return Math.max(known.missed + 1, Math.min(high - 1, Math.round(next)));
    }
}
