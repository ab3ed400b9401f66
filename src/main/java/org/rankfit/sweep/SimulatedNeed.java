package org.rankfit.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.sweep.TrialErrors;

/** Finds by simulation how many samples one estimator needs for ‖Â − A‖_F ≤ ε with probability 1 − δ. */
final class SimulatedNeed {
    private static final long MOST_SAMPLES = 1_000_000_000_000_000L;
    private static final long MOST_TRIALS = 1_000_000;

    /** About how many sample sizes a search tries. Each may use this share of the budget for more trials. */
    private static final int STEPS = 16;

    private static final String MORE_EFFORT = " A larger `effort` goes further.";

    record Result(OptionalLong samples, List<String> notes) {}

    private final Engine engine;
    private final Cell cell;
    private final Method method;
    private final double budget;

    /** {@code cell} has a random design, and {@code budget} counts floating-point operations, roughly. */
    SimulatedNeed(Engine engine, Cell cell, Method method, double budget) {
        this.engine = engine;
        this.cell = cell;
        this.method = method;
        this.budget = budget;
    }

    Result find(double epsilon) {
        if (leastTrials() > MOST_TRIALS) {
            return unknown("was not simulated: a delta this small needs more than " + MOST_TRIALS + " trials.");
        }
        long least = cell.dx() + 1L;
        SampleSearch.Outcome found = new SampleSearch(least, MOST_SAMPLES, n -> (double) trials(n) * work(n), budget)
                .find(this::errorQuantile, epsilon);
        if (found.reached().isEmpty()) {
            return unknown(
                    found.missed() == 0 ? "was not simulated: the trials are too large." + MORE_EFFORT : miss(found));
        }
        long n = found.reached().getAsLong();
        List<String> notes = new ArrayList<>();
        if (n == least) {
            notes.add(method.label() + " already meets the target at n = dx + 1, the fewest samples simulated.");
        } else if (!found.isResolved()) {
            notes.add(method.label() + " meets the target somewhere between n = " + found.missed() + " and " + n + "."
                    + MORE_EFFORT);
        }
        if (trials(n) != cell.trials()) {
            notes.add(method.label() + " ran " + trials(n) + " trials at n = " + n + ", not the spec's " + cell.trials()
                    + (trials(n) > cell.trials() ? ", which are too few for delta." : ", to save time."));
        }
        return new Result(found.reached(), notes);
    }

    private Result unknown(String why) {
        return new Result(OptionalLong.empty(), List.of(method.label() + " " + why));
    }

    private static String miss(SampleSearch.Outcome found) {
        String state =
                String.format(Locale.ROOT, "at n = %d its error is still %.3g.", found.missed(), found.errorAtMissed());
        return found.missed() == MOST_SAMPLES
                ? "cannot reach the target: " + state
                : "did not reach the target before the simulation stopped: " + state + MORE_EFFORT;
    }

    /** The ⌈(1 − δ)(T + 1)⌉-th smallest of T errors, which a new trial exceeds with probability at most δ. */
    private double errorQuantile(long n) {
        double[] errors = Arrays.stream(TrialErrors.squared(engine, cell.resized(n, trials(n)), List.of(method))[0])
                .map(error -> Double.isNaN(error) ? Double.POSITIVE_INFINITY : error)
                .sorted()
                .toArray();
        int place = (int) Math.ceil((1 - cell.delta()) * (errors.length + 1));
        return Math.sqrt(errors[Math.min(place, errors.length) - 1]);
    }

    private long leastTrials() {
        return (long) Math.ceil(1 / cell.delta());
    }

    private long trials(long n) {
        long affordable = Math.min(MOST_TRIALS, (long) (budget / STEPS / work(n)));
        return Math.max(leastTrials(), Math.min(cell.trials(), affordable));
    }

    /** One trial's decompositions, and its rows unless their summary is drawn directly. */
    private double work(long n) {
        double sides = (double) cell.dx() + cell.dy();
        double estimate = 10 * method.relativeCost() * sides * (sides * cell.dx() + 500);
        return estimate + (cell.drawsRows() ? (double) n * (sides * (2.0 * cell.dx() + 150) + 500) : 0);
    }
}
