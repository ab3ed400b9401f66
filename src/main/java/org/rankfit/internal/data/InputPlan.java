package org.rankfit.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.SystemFit;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.CsvWriter;

/**
 * The inputs of a forecast at each instant. Time is counted from the last state, at 0. The file of planned inputs comes
 * first, and the past may also be in the file of the states.
 */
final class InputPlan {
    /** Two files may round one value differently. */
    private static final double SAME = 1e-4;

    private final SystemFit system;
    private final int steps;
    private final String source;
    private final List<double[]> planned;
    private final List<double[]> logged;

    /** The time of the last planned row. */
    private final int end;

    /**
     * Finds out from the numbers of rows when the plan starts.
     *
     * @param planned the last of the {@code rows} rows of the file {@code source}
     * @param logged the inputs beside the last of the {@code instants} states, or none
     */
    InputPlan(
            SystemFit system,
            int steps,
            String source,
            List<double[]> planned,
            long rows,
            List<double[]> logged,
            long instants) {
        this.system = system;
        this.steps = steps;
        this.source = source;
        this.planned = planned;
        this.logged = logged;
        boolean plain = !system.hasHiddenStates() && system.inputColumns().equals(system.inputs());
        if (rows == instants + steps) {
            end = steps;
        } else if (rows == steps || rows == instants - 1 + steps) {
            end = steps - 1;
        } else if (rows == steps + 1L && !plain) {
            end = steps;
        } else {
            int needed = steps + (system.feedthrough().isPresent() ? 1 : 0);
            throw new IllegalArgumentException(source + " has " + Words.count(rows, "row") + ", but a forecast of "
                    + Words.count(steps, "step") + " needs " + needed + " from the instant of the last state on"
                    + (instants > 1 ? ", or " + (instants - 1 + needed) + " from that of the first" : ""));
        }
    }

    /** The indices of the planned rows that act on the forecast from the present on. */
    IntStream future() {
        return IntStream.rangeClosed(index(0), index(system.feedthrough().isPresent() ? end : steps - 1));
    }

    /** How many instants up to the present have all their inputs, without a gap. */
    int knownPast(int most) {
        int known = 0;
        while (known < most && Arrays.stream(at(-known)).noneMatch(Double::isNaN)) {
            known++;
        }
        return known;
    }

    /** Why a forecast cannot start from so few. */
    IllegalArgumentException pastUnknown(int needed) {
        return new IllegalArgumentException("this model needs the inputs of the last " + Words.count(needed, "instant")
                + " too: add the columns " + Words.list(system.inputs()) + " to the file of the states, with no value"
                + " missing there, or start " + source + " with a row for each earlier row of the states");
    }

    /** A row for each instant of the history and of the forecast, with zeros where none is known. */
    double[][] rows(int history) {
        return IntStream.rangeClosed(1 - history, steps)
                .mapToObj(time -> Arrays.stream(at(Math.min(time, end)))
                        .map(value -> Double.isNaN(value) ? 0 : value)
                        .toArray())
                .toArray(double[][]::new);
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        double[] first = at(0);
        double[] last = logged.isEmpty() ? first : logged.get(logged.size() - 1);
        IntStream.range(0, first.length)
                .filter(j -> Math.abs(first[j] - last[j]) > SAME * range(j))
                .findFirst()
                .ifPresent(
                        j -> warnings.add("The planned inputs may start one step late. The one that acts on the first"
                                + " prediction belongs to the instant of the last state, where the file of the states has "
                                + CsvWriter.format(last[j]) + " for "
                                + Words.quote(system.inputs().get(j)) + ", but " + source
                                + " has " + CsvWriter.format(first[j])
                                + ", which was used. Unless that is meant, start it with"
                                + " the inputs of the last state's row."));
        if (system.feedthrough().isPresent() && end < steps) {
            warnings.add("With feedthrough, the last prediction needs the inputs of its own instant. " + source
                    + " ends one row before it, so its last row was held: add a row if the inputs change there.");
        }
        return warnings;
    }

    /** The spread of an input over the plan, or its size if that is constant. */
    private double range(int input) {
        DoubleSummaryStatistics values = planned.stream()
                .mapToDouble(row -> row[input])
                .filter(Double::isFinite)
                .summaryStatistics();
        return values.getMax() > values.getMin() ? values.getMax() - values.getMin() : Math.abs(values.getMax());
    }

    private int index(int time) {
        return planned.size() - 1 - (end - time);
    }

    private double[] at(int time) {
        if (index(time) >= 0) {
            return planned.get(index(time));
        }
        if (logged.size() - 1 + time >= 0) {
            return logged.get(logged.size() - 1 + time);
        }
        double[] unknown = new double[system.inputs().size()];
        Arrays.fill(unknown, Double.NaN);
        return unknown;
    }
}
