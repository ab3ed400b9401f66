package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/** The recurrences in which a row is a given row less a combination of the rows before it. */
final class Substitution {
    private static final int WIDTH = 8;

    private Substitution() {}

    static void solve(int n, double[] r, boolean transposed, int columns, double[] b, double[] out) {
        // A strip of columns stays in the first-level cache through all its rows.
        for (int j = 0; j < columns; j += WIDTH) {
            for (int done = 0; done < n; done++) {
                int i = transposed ? done : n - 1 - done;
                int firstKnown = transposed ? 0 : i + 1;
                int weights = transposed ? i : i * n + firstKnown;
                int row = at(i * columns + j);
                combine(
                        -1,
                        r,
                        at(weights),
                        (transposed ? n : 1) * L,
                        out,
                        at(firstKnown * columns + j),
                        columns * L,
                        done,
                        b,
                        out,
                        row,
                        columns - j);
                divide(out, row, Math.min(WIDTH, columns - j), r, at(i * n + i));
            }
        }
    }

    static void invert(int n, double[] r, double[] out) {
        Arrays.fill(out, at(0), at(n * n), 0);
        for (int i = 0; i < n; i++) {
            Arrays.fill(out, at(i * n + i), at(i * n + i + 1), 1);
        }
        for (int j = 0; j < n; j += WIDTH) {
            int end = Math.min(n, j + WIDTH);
            for (int i = end - 1; i >= 0; i--) {
                int row = at(i * n + j);
                combine(-1, r, at(i * n + i + 1), L, out, row + n * L, n * L, end - 1 - i, out, out, row, n - j);
                divide(out, row, end - j, r, at(i * n + i));
            }
        }
    }

    static void cholesky(int n, double[] a, double[] out) {
        for (int i = 0; i < n; i++) {
            int pivot = at(i * n + i);
            Arrays.fill(out, at(i * n), pivot, 0);
            for (int j = i; j < n; j += WIDTH) {
                combine(-1, out, at(i), n * L, out, at(j), n * L, i, a, out, at(i * n + j), n - j);
            }
            for (int k = pivot; k < pivot + L; k++) {
                out[k] = out[k] > 0 && out[k] < Double.POSITIVE_INFINITY ? Math.sqrt(out[k]) : Double.NaN;
            }
            divide(out, pivot + L, n - 1 - i, out, pivot);
        }
        // Whatever goes wrong in a lane reaches its last pivot.
        for (int lane = 0; lane < L; lane++) {
            if (Double.isNaN(out[at(n * n - 1) + lane])) {
                for (int entry = 0; entry < n * n; entry++) {
                    out[at(entry) + lane] = Double.NaN;
                }
            }
        }
    }

    static void propagate(int n, int steps, double[] step, double[] start, double[] drive, double[] out) {
        for (int t = 0; t < steps; t++) {
            for (int j = 0; j < n; j += WIDTH) {
                combine(
                        1,
                        t == 0 ? start : out,
                        at(Math.max(0, t - 1) * n),
                        L,
                        step,
                        at(j),
                        n * L,
                        n,
                        drive,
                        out,
                        at(t * n + j),
                        n - j);
            }
        }
    }

    /** out = given + sign · Σ weight · row. It reads {@link #WIDTH} columns, and stores those below {@code columns}. */
    private static void combine(
            double sign,
            double[] weights,
            int i,
            int weightStep,
            double[] rows,
            int j,
            int rowStep,
            int count,
            double[] given,
            double[] out,
            int k,
            int columns) {
        DoubleVector c0 = fromArray(D, given, k);
        DoubleVector c1 = fromArray(D, given, k + L);
        DoubleVector c2 = fromArray(D, given, k + 2 * L);
        DoubleVector c3 = fromArray(D, given, k + 3 * L);
        DoubleVector c4 = fromArray(D, given, k + 4 * L);
        DoubleVector c5 = fromArray(D, given, k + 5 * L);
        DoubleVector c6 = fromArray(D, given, k + 6 * L);
        DoubleVector c7 = fromArray(D, given, k + 7 * L);
        DoubleVector signs = broadcast(D, sign);
        for (int left = count; left > 0; left--, i += weightStep, j += rowStep) {
            DoubleVector weight = fromArray(D, weights, i).mul(signs);
            c0 = weight.fma(fromArray(D, rows, j), c0);
            c1 = weight.fma(fromArray(D, rows, j + L), c1);
            c2 = weight.fma(fromArray(D, rows, j + 2 * L), c2);
            c3 = weight.fma(fromArray(D, rows, j + 3 * L), c3);
            c4 = weight.fma(fromArray(D, rows, j + 4 * L), c4);
            c5 = weight.fma(fromArray(D, rows, j + 5 * L), c5);
            c6 = weight.fma(fromArray(D, rows, j + 6 * L), c6);
            c7 = weight.fma(fromArray(D, rows, j + 7 * L), c7);
        }
        c0.intoArray(out, k);
        if (columns > 1) {
            c1.intoArray(out, k + L);
        }
        if (columns > 2) {
            c2.intoArray(out, k + 2 * L);
        }
        if (columns > 3) {
            c3.intoArray(out, k + 3 * L);
        }
        if (columns > 4) {
            c4.intoArray(out, k + 4 * L);
        }
        if (columns > 5) {
            c5.intoArray(out, k + 5 * L);
        }
        if (columns > 6) {
            c6.intoArray(out, k + 6 * L);
        }
        if (columns > 7) {
            c7.intoArray(out, k + 7 * L);
        }
    }

    private static void divide(double[] row, int from, int count, double[] pivots, int pivot) {
        DoubleVector factor = broadcast(D, 1.0).div(fromArray(D, pivots, pivot));
        for (int k = from; k < from + count * L; k += L) {
            fromArray(D, row, k).mul(factor).intoArray(row, k);
        }
    }
}
