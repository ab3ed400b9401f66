package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.RANGE;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import jdk.incubator.vector.DoubleVector;

/**
 * Products and triangular solves with nothing packed, two rows by four columns at a time: eight sums hide the latency of
 * a multiply-add, and leave AVX2 room for the operands. The last strip or pair overlaps the one before it.
 */
final class RowPairs {
    /** The fewest columns. */
    static final int WIDTH = 4;

    private RowPairs() {}

    /** out = a b. */
    static void multiply(int rows, int depth, double[] a, int columns, double[] b, double[] out) {
        int next = rows == 1 ? 0 : 1;
        for (int strip = 0; strip < columns; strip += WIDTH) {
            int j = Math.min(strip, columns - WIDTH);
            for (int pair = 0; pair < rows; pair += 2) {
                int i = Math.min(pair, rows - 1 - next);
                sums(
                        a,
                        at(i * depth),
                        next * depth * L,
                        L,
                        depth,
                        b,
                        at(j),
                        columns * L,
                        out,
                        at(i * columns + j),
                        next * columns * L);
            }
        }
    }

    /** See {@link org.rankfit.internal.seam.Kernels#solve}; for at least two rows. */
    static void solve(int n, double[] r, boolean transposed, int columns, double[] b, double[] out) {
        int direction = transposed ? 1 : -1;
        int nextRow = direction * columns * L;
        int nextWeights = (transposed ? 1 : -n) * L;
        for (int strip = 0; strip < columns; strip += WIDTH) {
            int j = Math.min(strip, columns - WIDTH);
            for (int pair = 0; pair < n; pair += 2) {
                int done = Math.min(pair, n - 2);
                int i = transposed ? done : n - 1 - done;
                int firstKnown = transposed ? 0 : i + 1;
                int row = at(i * columns + j);
                sums(
                        r,
                        at(transposed ? i : i * n + firstKnown),
                        nextWeights,
                        (transposed ? n : 1) * L,
                        done,
                        out,
                        at(firstKnown * columns + j),
                        columns * L,
                        out,
                        row,
                        nextRow);
                finish(r, at(i * n + i), nextWeights, direction * (n + 1) * L, b, out, row, nextRow);
            }
        }
    }

    /** Two rows of Σ weight · row. The second's weights and results lie {@code nextWeights} and {@code nextOut} further on. */
    private static void sums(
            double[] weights,
            int i,
            int nextWeights,
            int weightStep,
            int count,
            double[] rows,
            int j,
            int rowStep,
            double[] out,
            int to,
            int nextOut) {
        DoubleVector a0 = zero(D);
        DoubleVector a1 = a0;
        DoubleVector a2 = a0;
        DoubleVector a3 = a0;
        DoubleVector b0 = a0;
        DoubleVector b1 = a0;
        DoubleVector b2 = a0;
        DoubleVector b3 = a0;
        for (int end = j + count * rowStep; j < end; i += weightStep, j += rowStep) {
            j &= RANGE;
            DoubleVector first = fromArray(D, weights, i);
            DoubleVector second = fromArray(D, weights, i + nextWeights);
            DoubleVector x = fromArray(D, rows, j);
            a0 = first.fma(x, a0);
            b0 = second.fma(x, b0);
            x = fromArray(D, rows, j + L);
            a1 = first.fma(x, a1);
            b1 = second.fma(x, b1);
            x = fromArray(D, rows, j + 2 * L);
            a2 = first.fma(x, a2);
            b2 = second.fma(x, b2);
            x = fromArray(D, rows, j + 3 * L);
            a3 = first.fma(x, a3);
            b3 = second.fma(x, b3);
        }
        to &= RANGE;
        a0.intoArray(out, to);
        a1.intoArray(out, to + L);
        a2.intoArray(out, to + 2 * L);
        a3.intoArray(out, to + 3 * L);
        int below = (to + nextOut) & RANGE;
        b0.intoArray(out, below);
        b1.intoArray(out, below + L);
        b2.intoArray(out, below + 2 * L);
        b3.intoArray(out, below + 3 * L);
    }

    /** Turns the sums over the known rows into two more rows of the solution. */
    private static void finish(
            double[] r, int pivot, int toCoupling, int toNextPivot, double[] b, double[] out, int row, int nextRow) {
        DoubleVector one = broadcast(D, 1.0);
        DoubleVector first = one.div(fromArray(D, r, pivot));
        DoubleVector second = one.div(fromArray(D, r, pivot + toNextPivot));
        DoubleVector coupling = fromArray(D, r, pivot + toCoupling);
        row &= RANGE;
        int next = (row + nextRow) & RANGE;
        for (int k = 0; k < WIDTH * L; k += L) {
            DoubleVector x =
                    fromArray(D, b, row + k).sub(fromArray(D, out, row + k)).mul(first);
            DoubleVector y = fromArray(D, b, next + k).sub(coupling.fma(x, fromArray(D, out, next + k)));
            x.intoArray(out, row + k);
            y.mul(second).intoArray(out, next + k);
        }
    }
}
