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
    private static final int HEIGHT = 3;
    private static final int WIDTH = 4;

    private Products() {}

    /** out = a b, where {@code right} holds b itself, whatever its operand says of transposition. */
    static void multiply(Operand a, double[] left, Operand b, double[] right, double[] out) {
        int m = a.rows();
        int n = b.columns();
        int depth = a.columns();
        int rowStep = (a.transposed() ? 1 : depth) * L;
        int depthStep = (a.transposed() ? m : 1) * L;
        boolean gram = a.isTransposeOf(b);
        for (int j = 0; j < n; j += WIDTH) {
            for (int i = gram ? j : 0; i < m; i += HEIGHT) {
                // A triangular factor's zeros shorten the sum.
                int from = Math.max(a.upper() && !a.transposed() ? i : 0, b.upper() && b.transposed() ? j : 0);
                int to = Math.min(
                        a.upper() && a.transposed() ? i + HEIGHT : depth,
                        b.upper() && !b.transposed() ? j + WIDTH : depth);
                // At the lower edge, a tile repeats the last row.
                int second = Math.min(1, m - 1 - i);
                int third = Math.min(2, m - 1 - i);
                int start = at(0) + i * rowStep + from * depthStep;
                tile(
                        left,
                        start,
                        second * rowStep,
                        third * rowStep,
                        depthStep,
                        right,
                        at(from * n + j),
                        n * L,
                        Math.min(to, depth) - from,
                        out,
                        at(i * n + j),
                        second * n * L,
                        third * n * L,
                        n - j);
            }
        }
        for (int i = 0; gram && i < n - 1; i++) {
            LaneLoops.copyStrided(out, at((i + 1) * n + i), n * L, out, at(i * n + i + 1), L, n - 1 - i);
        }
    }

    /** Reads {@link #WIDTH} columns of b even at its right edge, and stores those below {@code columns}. */
    private static void tile(
            double[] a,
            int i,
            int second,
            int third,
            int aStep,
            double[] b,
            int j,
            int bStep,
            int depth,
            double[] out,
            int k,
            int outSecond,
            int outThird,
            int columns) {
        DoubleVector c00 = zero(D);
        DoubleVector c01 = zero(D);
        DoubleVector c02 = zero(D);
        DoubleVector c03 = zero(D);
        DoubleVector c10 = zero(D);
        DoubleVector c11 = zero(D);
        DoubleVector c12 = zero(D);
        DoubleVector c13 = zero(D);
        DoubleVector c20 = zero(D);
        DoubleVector c21 = zero(D);
        DoubleVector c22 = zero(D);
        DoubleVector c23 = zero(D);
        for (int left = depth; left > 0; left--, i += aStep, j += bStep) {
            DoubleVector a0 = fromArray(D, a, i);
            DoubleVector a1 = fromArray(D, a, i + second);
            DoubleVector a2 = fromArray(D, a, i + third);
            DoubleVector b0 = fromArray(D, b, j);
            c00 = a0.fma(b0, c00);
            c10 = a1.fma(b0, c10);
            c20 = a2.fma(b0, c20);
            DoubleVector b1 = fromArray(D, b, j + L);
            c01 = a0.fma(b1, c01);
            c11 = a1.fma(b1, c11);
            c21 = a2.fma(b1, c21);
            DoubleVector b2 = fromArray(D, b, j + 2 * L);
            c02 = a0.fma(b2, c02);
            c12 = a1.fma(b2, c12);
            c22 = a2.fma(b2, c22);
            DoubleVector b3 = fromArray(D, b, j + 3 * L);
            c03 = a0.fma(b3, c03);
            c13 = a1.fma(b3, c13);
            c23 = a2.fma(b3, c23);
        }
        c00.intoArray(out, k);
        c10.intoArray(out, k + outSecond);
        c20.intoArray(out, k + outThird);
        if (columns > 1) {
            c01.intoArray(out, k + L);
            c11.intoArray(out, k + outSecond + L);
            c21.intoArray(out, k + outThird + L);
        }
        if (columns > 2) {
            c02.intoArray(out, k + 2 * L);
            c12.intoArray(out, k + outSecond + 2 * L);
            c22.intoArray(out, k + outThird + 2 * L);
        }
        if (columns > 3) {
            c03.intoArray(out, k + 3 * L);
            c13.intoArray(out, k + outSecond + 3 * L);
            c23.intoArray(out, k + outThird + 3 * L);
        }
    }
}
