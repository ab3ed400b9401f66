package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.RANGE;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * Reduces symmetric matrices to tridiagonal form, from the last row up, in their lower triangles.
 *
 * <p>Row i is left holding the u of its reflector I − u uᵀ, which acts on entries 0 … i − 1. The bands array gets the
 * diagonal d in its first n entries, and in its next n the e for which e_i joins i − 1 and i.
 */
final class Householder {
    /** The bands array has this many rows of n entries; the last four are scratch. */
    static final int BAND_ROWS = 6;

    /** How many vectors {@link #reflect} takes at once. */
    static final int STRIP = 4;

    /** A row with a smaller squared norm is taken for zero. */
    private static final double NEGLIGIBLE = 1e-280;

    private Householder() {}

    static void reduce(int n, double[] a, double[] bands) {
        // A step's update A −= v wᵀ + w vᵀ is put off until the next step's product p = A u reads A anyway.
        int v = at(2 * n);
        int w = at(3 * n);
        int u = at(4 * n);
        int p = at(5 * n);
        Arrays.fill(bands, at(n), at(BAND_ROWS * n), 0);
        for (int i = n - 1; i >= 0; i--) {
            int row = at(i * n);
            updateRow(a, row, i, bands, v, w);
            System.arraycopy(a, row + i * L, bands, at(i), L);
            if (i > 0) {
                makeReflector(a, row, i, bands, u, at(n + i));
                Arrays.fill(bands, p, p + i * L, 0);
                if (i % 2 == 1) {
                    updateCorner(a, bands, v, w, u, p);
                }
                for (int j = i % 2; j < i; j += 2) {
                    updateAndMultiply(a, at(j * n), n * L, j * L, bands, v);
                }
                finishStep(bands, i * L, v, w, u, p);
            }
        }
    }

    private static void updateRow(double[] a, int row, int i, double[] bands, int v, int w) {
        DoubleVector vi = fromArray(D, bands, v + i * L).neg();
        DoubleVector wi = fromArray(D, bands, w + i * L).neg();
        for (int k = 0; k <= i * L; k += L) {
            vi.fma(fromArray(D, bands, w + k), wi.fma(fromArray(D, bands, v + k), fromArray(D, a, row + k)))
                    .intoArray(a, row + k);
        }
    }

    private static void makeReflector(double[] a, int row, int length, double[] bands, int u, int beside) {
        int last = row + (length - 1) * L;
        DoubleVector squares = zero(D);
        for (int k = row; k <= last; k += L) {
            DoubleVector x = fromArray(D, a, k);
            squares = squares.add(x.mul(x));
        }
        DoubleVector x = fromArray(D, a, last);
        DoubleVector norm = squares.sqrt();
        DoubleVector image = norm.blend(norm.neg(), x.compare(GT, zero(D)));
        DoubleVector scale = broadcast(D, 1.0)
                .div(squares.sub(image.mul(x)).sqrt())
                .blend(zero(D), squares.compare(LT, broadcast(D, NEGLIGIBLE)));
        image.intoArray(bands, beside);
        x.sub(image).intoArray(a, last);
        for (int k = 0; k < length * L; k += L) {
            DoubleVector scaled = fromArray(D, a, row + k).mul(scale);
            scaled.intoArray(a, row + k);
            scaled.intoArray(bands, u + k);
        }
    }

    /** Row 0, when it has no partner. */
    private static void updateCorner(double[] a, double[] bands, int v, int w, int u, int p) {
        for (int lane = 0; lane < L; lane++) {
            a[at(0) + lane] -= 2 * bands[v + lane] * bands[w + lane];
            bands[p + lane] = a[at(0) + lane] * bands[u + lane];
        }
    }

    /** Updates two rows, the first with {@code width} numbers left of its diagonal, and adds their part of p = A u. */
    private static void updateAndMultiply(double[] a, int first, int stride, int width, double[] bands, int v) {
        first &= RANGE;
        v &= RANGE;
        stride &= RANGE >> 2;
        width &= RANGE;
        int second = first + stride;
        int w = v + stride;
        int u = w + stride;
        int p = u + stride;
        DoubleVector v0 = fromArray(D, bands, v + width).neg();
        DoubleVector w0 = fromArray(D, bands, w + width).neg();
        DoubleVector u0 = fromArray(D, bands, u + width);
        DoubleVector v1 = fromArray(D, bands, v + width + L).neg();
        DoubleVector w1 = fromArray(D, bands, w + width + L).neg();
        DoubleVector u1 = fromArray(D, bands, u + width + L);

        DoubleVector a00 = fromArray(D, a, first + width).sub(v0.add(v0).mul(w0));
        DoubleVector a10 = fromArray(D, a, second + width).sub(v1.fma(w0, w1.mul(v0)));
        DoubleVector a11 = fromArray(D, a, second + width + L).sub(v1.add(v1).mul(w1));
        a00.intoArray(a, first + width);
        a10.intoArray(a, second + width);
        a11.intoArray(a, second + width + L);
        DoubleVector p0 = a00.fma(u0, a10.mul(u1));
        DoubleVector p1 = a10.fma(u0, a11.mul(u1));

        for (int k = 0; k < width; k += L) {
            DoubleVector vk = fromArray(D, bands, v + k);
            DoubleVector wk = fromArray(D, bands, w + k);
            DoubleVector x0 = v0.fma(wk, w0.fma(vk, fromArray(D, a, first + k)));
            DoubleVector x1 = v1.fma(wk, w1.fma(vk, fromArray(D, a, second + k)));
            DoubleVector uk = fromArray(D, bands, u + k);
            DoubleVector pk = x0.fma(u0, x1.fma(u1, fromArray(D, bands, p + k)));
            p0 = x0.fma(uk, p0);
            p1 = x1.fma(uk, p1);
            x0.intoArray(a, first + k);
            x1.intoArray(a, second + k);
            pk.intoArray(bands, p + k);
        }
        p0.intoArray(bands, p + width);
        p1.intoArray(bands, p + width + L);
    }

    /** v = u, and w = p − (uᵀp / 2) u. */
    private static void finishStep(double[] bands, int width, int v, int w, int u, int p) {
        DoubleVector dot = zero(D);
        for (int k = 0; k < width; k += L) {
            dot = dot.add(fromArray(D, bands, u + k).mul(fromArray(D, bands, p + k)));
        }
        DoubleVector half = dot.mul(broadcast(D, -0.5));
        for (int k = 0; k < width; k += L) {
            DoubleVector uk = fromArray(D, bands, u + k);
            half.fma(uk, fromArray(D, bands, p + k)).intoArray(bands, w + k);
            uk.intoArray(bands, v + k);
        }
    }

    /** Applies all reflectors to the {@link #STRIP} columns of {@code strip}. */
    static void reflect(int n, double[] a, double[] strip) {
        for (int i = 0; i < n; i++) {
            reflect(a, at(i * n), at(Math.min(i + 1, n - 1) * n), i * L, strip, at(n * STRIP));
        }
    }

    /**
     * Applies one reflector, and in the same pass finds the columns' products with the next. They go from call to call
     * through the strip's slack, at index {@code dots}.
     */
    private static void reflect(double[] a, int row, int next, int width, double[] strip, int dots) {
        row &= RANGE;
        next &= RANGE;
        width &= RANGE >> 2;
        dots &= RANGE;
        DoubleVector last = fromArray(D, a, next + width);
        DoubleVector step0 = fromArray(D, strip, dots).neg();
        DoubleVector step1 = fromArray(D, strip, dots + L).neg();
        DoubleVector step2 = fromArray(D, strip, dots + 2 * L).neg();
        DoubleVector step3 = fromArray(D, strip, dots + 3 * L).neg();
        DoubleVector dot0 = last.mul(fromArray(D, strip, at(0) + STRIP * width));
        DoubleVector dot1 = last.mul(fromArray(D, strip, at(0) + STRIP * width + L));
        DoubleVector dot2 = last.mul(fromArray(D, strip, at(0) + STRIP * width + 2 * L));
        DoubleVector dot3 = last.mul(fromArray(D, strip, at(0) + STRIP * width + 3 * L));
        for (int k = 0, j = at(0); k < width; k += L, j = (j + STRIP * L) & RANGE) {
            DoubleVector u = fromArray(D, a, row + k);
            DoubleVector v = fromArray(D, a, next + k);
            DoubleVector x0 = u.fma(step0, fromArray(D, strip, j));
            DoubleVector x1 = u.fma(step1, fromArray(D, strip, j + L));
            DoubleVector x2 = u.fma(step2, fromArray(D, strip, j + 2 * L));
            DoubleVector x3 = u.fma(step3, fromArray(D, strip, j + 3 * L));
            x0.intoArray(strip, j);
            x1.intoArray(strip, j + L);
            x2.intoArray(strip, j + 2 * L);
            x3.intoArray(strip, j + 3 * L);
            dot0 = v.fma(x0, dot0);
            dot1 = v.fma(x1, dot1);
            dot2 = v.fma(x2, dot2);
            dot3 = v.fma(x3, dot3);
        }
        dot0.intoArray(strip, dots);
        dot1.intoArray(strip, dots + L);
        dot2.intoArray(strip, dots + 2 * L);
        dot3.intoArray(strip, dots + 3 * L);
    }
}
