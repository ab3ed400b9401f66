package org.rankfit.internal.data;

import java.util.List;
import java.util.stream.IntStream;

/** Spots the columns of a series that rise in equal steps, as a time or a counter does. */
final class ClockColumns {
    private static final int LEAST_ROWS = 5;
    private static final int ROWS_WATCHED = 1000;

    /** Relative to the step; it allows for times that were rounded when they were saved. */
    private static final double TOLERANCE = 1e-4;

    private final double[] previous;

    /** NaN once a column has left its step. */
    private final double[] steps;

    private int rows;

    ClockColumns(int columns) {
        previous = new double[columns];
        steps = new double[columns];
    }

    void add(double[] row) {
        if (rows == ROWS_WATCHED) {
            return;
        }
        for (int j = 0; j < row.length; j++) {
            double step = row[j] - previous[j];
            if (rows <= 1) {
                steps[j] = step;
            } else if (Double.isNaN(step) || Math.abs(step - steps[j]) > TOLERANCE * steps[j]) {
                steps[j] = Double.NaN;
            }
            previous[j] = row[j];
        }
        rows++;
    }

    List<String> among(List<String> names) {
        return IntStream.range(0, steps.length)
                .filter(j -> rows >= LEAST_ROWS && steps[j] > 0)
                .mapToObj(names::get)
                .toList();
    }
}
