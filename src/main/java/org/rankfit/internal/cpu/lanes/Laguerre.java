package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import jdk.incubator.vector.DoubleVector;

/** The largest eigenvalue of tridiagonal matrices, by Laguerre's iteration, which descends to it from any upper bound. */
final class Laguerre {
    /** Convergence is cubic at a simple eigenvalue, and linear in a cluster. */
    private static final int MAX_STEPS = 300;

    /** With fewer, the QR iteration needs more sweeps than they cost. */
    private static final int ROUGH_STEPS = 4;

    /** Far above a cluster the step's discriminant cancels. Overstating it shortens the step, so the bound stays one. */
    private static final double MARGIN = 1 + 1e-12;

    private Laguerre() {}

    /** Writes Gershgorin's bound into the bands array, at index {@code to}. */
    static void upperBound(int n, double[] bands, int to) {
        DoubleVector bound = zero(D);
        DoubleVector after = zero(D);
        for (int i = at(n - 1); i >= at(0); i -= L) {
            DoubleVector before = fromArray(D, bands, i + n * L).abs();
            DoubleVector edge = fromArray(D, bands, i).add(before).add(after);
            bound = bound.blend(edge, edge.compare(GT, bound));
            after = before;
        }
        bound.intoArray(bands, to);
    }

    /** Lowers the upper bound at index {@code x} to near the largest eigenvalue of the first {@code size} positions. */
    static void tighten(int n, int size, double[] bands, int x, int scratch) {
        for (int count = 0; count < ROUGH_STEPS; count++) {
            step(n, size, bands, x, scratch);
            for (int lane = 0; lane < L; lane++) {
                bands[x + lane] -= bands[scratch + lane] > 0 ? bands[scratch + lane] : 0;
            }
        }
    }

    static void largest(int n, double[] bands, double[] out) {
        int x = at(2 * n);
        int step = at(3 * n);
        upperBound(n, bands, x);
        int open = (1 << L) - 1;
        for (int count = 0; open != 0; count++) {
            step(n, n, bands, x, step);
            for (int lane = 0; lane < L; lane++) {
                if ((open >> lane & 1) == 0) {
                    continue;
                }
                double length = bands[step + lane];
                // A step that is not positive comes from reaching the root, or crossing it by rounding.
                bands[x + lane] -= length > 0 ? length : 0;
                if (!(length > Math.ulp(bands[x + lane])) || count == MAX_STEPS) {
                    open &= ~(1 << lane);
                    out[at(0) + lane] = count == MAX_STEPS ? Double.NaN : bands[x + lane] + 0 * bands[at(0) + lane];
                }
            }
        }
    }

    /**
     * The pivots q_i = x − d_i − e_i²/q_{i−1} multiply to the characteristic polynomial. The step needs the first
     * derivative of its logarithm, Σ q′/q, and the negated second, Σ (q′/q)² − q″/q. It is zero if a pivot is not positive.
     */
    private static void step(int n, int size, double[] bands, int at, int to) {
        DoubleVector x = fromArray(D, bands, at);
        DoubleVector one = broadcast(D, 1.0);
        DoubleVector inverse = zero(D);
        DoubleVector slope = zero(D);
        DoubleVector curvature = zero(D);
        DoubleVector first = zero(D);
        DoubleVector second = zero(D);
        DoubleVector above = one;
        for (int i = at(0); i < at(size); i += L) {
            DoubleVector e = fromArray(D, bands, i + n * L);
            DoubleVector ratio = e.mul(e).mul(inverse);
            DoubleVector pivot = x.sub(fromArray(D, bands, i)).sub(ratio);
            above = above.blend(zero(D), pivot.compare(LE, zero(D)));
            inverse = one.div(pivot);
            curvature = ratio.mul(curvature.sub(slope.add(slope).mul(slope))).mul(inverse);
            slope = ratio.fma(slope, one).mul(inverse);
            first = first.add(slope);
            second = second.add(slope.mul(slope).sub(curvature));
        }
        DoubleVector degree = broadcast(D, (double) size);
        DoubleVector spread = degree.mul(MARGIN)
                .mul(second)
                .sub(first.mul(first))
                .abs()
                .mul(degree.sub(one))
                .sqrt();
        degree.div(first.add(spread)).mul(above).intoArray(bands, to);
    }
}
