package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.RANGE;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import org.rankfit.internal.host.HostBuffer;

/**
 * The recurrences in which a row is a given row plus a combination of the rows before it. Each goes by strips of
 * columns, and passes a strip's new row through the slack after the result's last entry.
 */
final class Substitution {
    private static final int WIDTH = HostBuffer.SLACK;

    private Substitution() {}

    static void solve(int n, double[] r, boolean transposed, int columns, double[] b, double[] out) {
        int strip = at(n * columns);
        for (int j = 0; j < columns; j += WIDTH) {
            for (int done = 0; done < n; done++) {
                int i = transposed ? done : n - 1 - done;
                int firstKnown = transposed ? 0 : i + 1;
                int weights = transposed ? i : i * n + firstKnown;
                int row = at(i * columns + j);
                combine(
                        b,
                        row,
                        -1,
                        r,
                        at(weights),
                        (transposed ? n : 1) * L,
                        done,
                        out,
                        at(firstKnown * columns + j),
                        columns * L,
                        out,
                        strip);
                divide(out, strip, r, at(i * n + i), row, Math.min(WIDTH, columns - j));
            }
        }
    }

    static void invert(int n, double[] r, double[] out) {
        int strip = at(n * n);
        Arrays.fill(out, at(0), strip, 0);
        for (int i = 0; i < n; i++) {
            Arrays.fill(out, at(i * n + i), at(i * n + i + 1), 1);
        }
        for (int j = 0; j < n; j += WIDTH) {
            int end = Math.min(n, j + WIDTH);
            for (int i = end - 1; i >= 0; i--) {
                int row = at(i * n + j);
                combine(out, row, -1, r, at(i * n + i + 1), L, end - 1 - i, out, row + n * L, n * L, out, strip);
                divide(out, strip, r, at(i * n + i), row, end - j);
            }
        }
    }

    static void cholesky(int n, double[] a, double[] out) {
        int strip = at(n * n);
        for (int i = 0; i < n; i++) {
            int pivot = at(i * n + i);
            Arrays.fill(out, at(i * n), pivot, 0);
            for (int j = i; j < n; j += WIDTH) {
                combine(a, at(i * n + j), -1, out, at(i), n * L, i, out, at(j), n * L, out, strip);
                for (int lane = 0; j == i && lane < L; lane++) {
                    double square = out[strip + lane];
                    out[pivot + lane] =
                            square > 0 && square < Double.POSITIVE_INFINITY ? Math.sqrt(square) : Double.NaN;
                }
                int skipped = j == i ? 1 : 0;
                divide(out, strip + skipped * L, out, pivot, at(i * n + j + skipped), Math.min(WIDTH, n - j) - skipped);
            }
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

    /** What a strip writes past the end of its row, the next row or the slack takes. */
    static void propagate(int n, int steps, double[] step, double[] start, double[] drive, double[] out) {
        for (int t = 0; t < steps; t++) {
            for (int j = 0; j < n; j += WIDTH) {
                int row = at(t * n + j);
                combine(
                        drive,
                        row,
                        1,
                        t == 0 ? start : out,
                        at(Math.max(0, t - 1) * n),
                        L,
                        n,
                        step,
                        at(j),
                        n * L,
                        out,
                        row);
            }
        }
    }

    /** out = given + sign · Σ weight · row, on {@link #WIDTH} columns. */
    private static void combine(
            double[] given,
            int from,
            double sign,
            double[] weights,
            int i,
            int weightStep,
            int count,
            double[] rows,
            int j,
            int rowStep,
            double[] out,
            int to) {
        from &= RANGE;
        to &= RANGE;
        DoubleVector c0 = fromArray(D, given, from);
        DoubleVector c1 = fromArray(D, given, from + L);
        DoubleVector c2 = fromArray(D, given, from + 2 * L);
        DoubleVector c3 = fromArray(D, given, from + 3 * L);
        DoubleVector c4 = fromArray(D, given, from + 4 * L);
        DoubleVector c5 = fromArray(D, given, from + 5 * L);
        DoubleVector c6 = fromArray(D, given, from + 6 * L);
        DoubleVector c7 = fromArray(D, given, from + 7 * L);
        DoubleVector signs = broadcast(D, sign);
        for (int end = j + count * rowStep; j < end; i += weightStep, j += rowStep) {
            j &= RANGE;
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
        c0.intoArray(out, to);
        c1.intoArray(out, to + L);
        c2.intoArray(out, to + 2 * L);
        c3.intoArray(out, to + 3 * L);
        c4.intoArray(out, to + 4 * L);
        c5.intoArray(out, to + 5 * L);
        c6.intoArray(out, to + 6 * L);
        c7.intoArray(out, to + 7 * L);
    }

    private static void divide(double[] out, int from, double[] pivots, int pivot, int to, int count) {
        DoubleVector factor = broadcast(D, 1.0).div(fromArray(D, pivots, pivot));
        for (int k = 0; k < count * L; k += L) {
            fromArray(D, out, from + k).mul(factor).intoArray(out, to + k);
        }
    }
}
