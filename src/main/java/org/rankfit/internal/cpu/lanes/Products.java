package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import jdk.incubator.vector.DoubleVector;
import org.rankfit.internal.seam.Kernels.Operand;

/** Matrix products by tiles that stay in registers. */
final class Products {
    /** Nine sums and six operands fill the sixteen registers of AVX2. */
    private static final int TILE = 3;

    private Products() {}

    /** out = a b, where {@code right} holds b itself, whatever its operand says of transposition. */
    static void multiply(Operand a, double[] left, Operand b, double[] right, double[] out) {
        int m = a.rows();
        int n = b.columns();
        int depth = a.columns();
        int rowStep = (a.transposed() ? 1 : depth) * L;
        int depthStep = (a.transposed() ? m : 1) * L;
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
                        at(0) + i * rowStep + from * depthStep,
                        rowStep,
                        depthStep,
                        m - i,
                        right,
                        at(from * n + j),
                        n * L,
                        n - j,
                        to - from,
                        out,
                        at(i * n + j));
            }
        }
        for (int i = 0; gram && i < n - 1; i++) {
            LaneLoops.copyStrided(out, at((i + 1) * n + i), n * L, out, at(i * n + i + 1), L, n - 1 - i);
        }
    }

    /** With fewer than three rows or columns left, a tile repeats the last one. b and out have the same stride. */
    private static void tile(
            double[] a,
            int i,
            int rowStep,
            int depthStep,
            int rows,
            double[] b,
            int j,
            int stride,
            int columns,
            int depth,
            double[] out,
            int k) {
        int row1 = Math.min(1, rows - 1);
        int row2 = Math.min(2, rows - 1);
        int column1 = Math.min(1, columns - 1) * L;
        int column2 = Math.min(2, columns - 1) * L;
        DoubleVector c00 = zero(D);
        DoubleVector c01 = zero(D);
        DoubleVector c02 = zero(D);
        DoubleVector c10 = zero(D);
        DoubleVector c11 = zero(D);
        DoubleVector c12 = zero(D);
        DoubleVector c20 = zero(D);
        DoubleVector c21 = zero(D);
        DoubleVector c22 = zero(D);
        int end = j + depth * stride;
        do {
            DoubleVector a0 = fromArray(D, a, i);
            DoubleVector a1 = fromArray(D, a, i + row1 * rowStep);
            DoubleVector a2 = fromArray(D, a, i + row2 * rowStep);
            DoubleVector b0 = fromArray(D, b, j);
            c00 = a0.fma(b0, c00);
            c10 = a1.fma(b0, c10);
            c20 = a2.fma(b0, c20);
            DoubleVector b1 = fromArray(D, b, j + column1);
            c01 = a0.fma(b1, c01);
            c11 = a1.fma(b1, c11);
            c21 = a2.fma(b1, c21);
            DoubleVector b2 = fromArray(D, b, j + column2);
            c02 = a0.fma(b2, c02);
            c12 = a1.fma(b2, c12);
            c22 = a2.fma(b2, c22);
            i += depthStep;
            j += stride;
        } while (j < end);
        c00.intoArray(out, k);
        c01.intoArray(out, k + column1);
        c02.intoArray(out, k + column2);
        c10.intoArray(out, k + row1 * stride);
        c11.intoArray(out, k + row1 * stride + column1);
        c12.intoArray(out, k + row1 * stride + column2);
        c20.intoArray(out, k + row2 * stride);
        c21.intoArray(out, k + row2 * stride + column1);
        c22.intoArray(out, k + row2 * stride + column2);
    }
}
