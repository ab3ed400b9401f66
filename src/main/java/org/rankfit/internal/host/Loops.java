package org.rankfit.internal.host;

import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;

/** Elementwise loops over runs of one group's entries. Positions, steps and counts are in entries, whatever the lanes. */
public interface Loops {
    int lanes();

    void copy(double[] a, int from, int step, double[] out, int to, int toStep, int count);

    void map(Unary function, double[] a, double[] out, int count);

    /** Steps are 1, or 0 to repeat an entry. */
    void zip(
            Binary function,
            double[] a,
            int aFrom,
            int aStep,
            double[] b,
            int bFrom,
            int bStep,
            double[] out,
            int to,
            int count);

    /** Folds a run into entry {@code to}. */
    void reduce(Reduction reduction, double[] a, int from, int step, int count, double[] out, int to);

    default void reduceColumns(Reduction reduction, double[] a, int rows, int columns, double[] out) {
        for (int j = 0; j < columns; j++) {
            reduce(reduction, a, j, columns, rows, out, j);
        }
    }

    /** See {@link org.rankfit.internal.seam.Kernels#propagate}. */
    void propagate(int size, int steps, double[] step, double[] start, double[] drive, double[] out);

    /** A source of random numbers for the calling thread. */
    RandomFill random();
}
