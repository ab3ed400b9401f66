package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.RANGE;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import jdk.incubator.vector.DoubleVector;
import org.rankfit.internal.seam.Kernels.Operand;

/**
 * Matrix products by tiles that stay in registers. Both factors are first packed into panels, each with the three rows
 * or columns of a tile side by side, so that the inner loop reads two plain streams.
 */
final class Products {
    /** Nine sums and six operands fill the sixteen registers of AVX2. */
    static final int TILE = 3;

    private static final double[] ZEROS = new double[L];

    private Products() {}

    /** The rows of a, with its last panel filled up. */
    static int packedRows(Operand a) {
        return (a.rows() + TILE - 1) / TILE * TILE;
    }

    /** Packs the rows of a. The last row repeats to fill its panel. */
    static void pack(Operand a, double[] values, double[] panels) {
        int rowStep = (a.transposed() ? 1 : a.columns()) * L;
        int depthStep = (a.transposed() ? a.rows() : 1) * L;
        for (int i = 0; i < a.rows(); i += TILE) {
            int second = Math.min(1, a.rows() - 1 - i) * rowStep;
            int third = Math.min(2, a.rows() - 1 - i) * rowStep;
            packPanel(values, at(0) + i * rowStep, second, third, depthStep, panels, at(i * a.columns()), a.columns());
        }
    }

    private static void packPanel(double[] a, int i, int second, int third, int step, double[] out, int to, int depth) {
        for (int end = to + depth * TILE * L; to < end; to += TILE * L, i += step) {
            fromArray(D, a, i).intoArray(out, to & RANGE);
            fromArray(D, a, i + second).intoArray(out, (to & RANGE) + L);
            fromArray(D, a, i + third).intoArray(out, (to & RANGE) + 2 * L);
        }
    }

    /** out = a b, from the panels of a and of bᵀ. */
    static void multiply(Operand a, double[] left, Operand b, double[] right, double[] out) {
        boolean gram = a.isTransposeOf(b);
        tiles(a, left, b, right, gram, 0, out);
        if (gram) {
            mirrorLower(a.rows(), out);
        }
    }

    /** out += a b, or at least the lower triangle of that. */
    static void add(Operand a, double[] left, Operand b, double[] right, boolean lower, double[] out) {
        tiles(a, left, b, right, lower, RANGE, out);
    }

    /** out = a x for a column x. Each entry of a is read once, so packing it would not pay. */
    static void multiplyColumn(Operand a, double[] matrix, double[] x, double[] out) {
        int rowStep = (a.transposed() ? 1 : a.columns()) * L;
        int depthStep = (a.transposed() ? a.rows() : 1) * L;
        for (int i = 0; i < a.rows(); i += TILE) {
            int second = Math.min(1, a.rows() - 1 - i) * rowStep;
            int third = Math.min(2, a.rows() - 1 - i) * rowStep;
            dots(matrix, at(0) + i * rowStep, second, third, depthStep, x, at(a.columns()), out, at(i));
        }
    }

    /** What it writes past the last row, the slack takes. */
    private static void dots(
            double[] a, int i, int second, int third, int step, double[] x, int end, double[] out, int to) {
        DoubleVector c0 = zero(D);
        DoubleVector c1 = zero(D);
        DoubleVector c2 = zero(D);
        for (int k = at(0); k < end; k += L, i += step) {
            DoubleVector xk = fromArray(D, x, k);
            c0 = xk.fma(fromArray(D, a, i), c0);
            c1 = xk.fma(fromArray(D, a, i + second), c1);
            c2 = xk.fma(fromArray(D, a, i + third), c2);
        }
        c0.intoArray(out, to);
        c1.intoArray(out, to + L);
        c2.intoArray(out, to + 2 * L);
    }

    static void mirrorLower(int n, double[] a) {
        for (int i = 0; i < n - 1; i++) {
            LaneLoops.copyStrided(a, at((i + 1) * n + i), n * L, a, at(i * n + i + 1), L, n - 1 - i);
        }
    }

    private static void tiles(
            Operand a, double[] left, Operand b, double[] right, boolean lower, int kept, double[] out) {
        int m = a.rows();
        int n = b.columns();
        int depth = a.columns();
        double[] given = kept == 0 ? ZEROS : out;
        for (int j = 0; j < n; j += TILE) {
            for (int i = lower ? j : 0; i < m; i += TILE) {
                // A triangular factor's zeros shorten the sum.
                int from = Math.max(a.upper() && !a.transposed() ? i : 0, b.upper() && b.transposed() ? j : 0);
                int to = Math.min(
                        a.upper() && a.transposed() ? i + TILE : depth,
                        b.upper() && !b.transposed() ? j + TILE : depth);
                to = Math.min(to, depth);
                from = Math.min(from, to - 1);
                tile(
                        left,
                        at(i * depth + from * TILE),
                        right,
                        at(j * depth + from * TILE),
                        to - from,
                        given,
                        kept,
                        out,
                        at(i * n + j),
                        n * L,
                        m - i,
                        n - j);
            }
        }
    }

    /**
     * Adds to the entries of {@code given} whose indices are masked by {@code kept}: a branch in its place would make the
     * JIT compile this twice. With fewer than three rows or columns left, the repeated ones land on the last.
     */
    private static void tile(
            double[] a,
            int aFrom,
            double[] b,
            int bFrom,
            int depth,
            double[] given,
            int kept,
            double[] out,
            int to,
            int stride,
            int rows,
            int columns) {
        int i = aFrom & RANGE;
        int j = bFrom & RANGE;
        int row1 = Math.min(1, rows - 1) * stride;
        int row2 = Math.min(2, rows - 1) * stride;
        int column1 = Math.min(1, columns - 1) * L;
        int column2 = Math.min(2, columns - 1) * L;
        DoubleVector c00 = fromArray(D, given, to & kept);
        DoubleVector c01 = fromArray(D, given, (to + column1) & kept);
        DoubleVector c02 = fromArray(D, given, (to + column2) & kept);
        DoubleVector c10 = fromArray(D, given, (to + row1) & kept);
        DoubleVector c11 = fromArray(D, given, (to + row1 + column1) & kept);
        DoubleVector c12 = fromArray(D, given, (to + row1 + column2) & kept);
        DoubleVector c20 = fromArray(D, given, (to + row2) & kept);
        DoubleVector c21 = fromArray(D, given, (to + row2 + column1) & kept);
        DoubleVector c22 = fromArray(D, given, (to + row2 + column2) & kept);
        for (int k = 0; k < ((depth * TILE * L) & RANGE); k += TILE * L) {
            DoubleVector a0 = fromArray(D, a, i + k);
            DoubleVector a1 = fromArray(D, a, i + k + L);
            DoubleVector a2 = fromArray(D, a, i + k + 2 * L);
            DoubleVector b0 = fromArray(D, b, j + k);
            c00 = a0.fma(b0, c00);
            c10 = a1.fma(b0, c10);
            c20 = a2.fma(b0, c20);
            DoubleVector b1 = fromArray(D, b, j + k + L);
            c01 = a0.fma(b1, c01);
            c11 = a1.fma(b1, c11);
            c21 = a2.fma(b1, c21);
            DoubleVector b2 = fromArray(D, b, j + k + 2 * L);
            c02 = a0.fma(b2, c02);
            c12 = a1.fma(b2, c12);
            c22 = a2.fma(b2, c22);
        }

        c00.intoArray(out, to);
        c01.intoArray(out, to + column1);
        c02.intoArray(out, to + column2);
        c10.intoArray(out, to + row1);
        c11.intoArray(out, to + row1 + column1);
        c12.intoArray(out, to + row1 + column2);
        c20.intoArray(out, to + row2);
        c21.intoArray(out, to + row2 + column1);
        c22.intoArray(out, to + row2 + column2);
    }
}
