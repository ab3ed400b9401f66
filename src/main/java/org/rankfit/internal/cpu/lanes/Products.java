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
    private static final int TILE = 3;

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
        int m = a.rows();
        int n = b.columns();
        int depth = a.columns();
        boolean gram = a.isTransposeOf(b);
        for (int j = 0; j < n; j += TILE) {
            for (int i = gram ? j : 0; i < m; i += TILE) {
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
                        out,
                        at(i * n + j),
                        n * L,
                        m - i,
                        n - j);
            }
        }
        for (int i = 0; gram && i < n - 1; i++) {
            LaneLoops.copyStrided(out, at((i + 1) * n + i), n * L, out, at(i * n + i + 1), L, n - 1 - i);
        }
    }

    /** With fewer than three rows or columns left, the repeated ones land on the last. */
    private static void tile(
            double[] a,
            int aFrom,
            double[] b,
            int bFrom,
            int depth,
            double[] out,
            int to,
            int stride,
            int rows,
            int columns) {
        int i = aFrom & RANGE;
        int j = bFrom & RANGE;
        DoubleVector c00 = zero(D);
        DoubleVector c01 = zero(D);
        DoubleVector c02 = zero(D);
        DoubleVector c10 = zero(D);
        DoubleVector c11 = zero(D);
        DoubleVector c12 = zero(D);
        DoubleVector c20 = zero(D);
        DoubleVector c21 = zero(D);
        DoubleVector c22 = zero(D);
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
        int row1 = Math.min(1, rows - 1) * stride;
        int row2 = Math.min(2, rows - 1) * stride;
        int column1 = Math.min(1, columns - 1) * L;
        int column2 = Math.min(2, columns - 1) * L;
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
