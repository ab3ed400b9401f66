package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static jdk.incubator.vector.VectorOperators.LT;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.RANGE;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import jdk.incubator.vector.DoubleVector;
import org.rankfit.internal.cpu.EigenSolver;

/**
 * The shifted QR iteration on a group of tridiagonal matrices, all lanes in lockstep.
 *
 * <p>The shift is explicit, so a lane whose matrix splits needs no treatment of its own. An eigenvalue's first shift is
 * {@link Laguerre}'s bound on those that remain, which draws the largest to the last position, and Wilkinson's shift
 * settles it there. The iteration pauses once the rest are too small to matter. Its rotations are logged and replayed on
 * just the wanted vectors, which are then orthogonal in any cluster.
 */
final class ShiftedQr {
    /** Keeps a rotation defined where both its entries vanish. */
    private static final double TINY = 1e-140;

    private static final int STRIP = Householder.STRIP;

    /** Entries of the bands array, after d and e, in units of n. */
    private static final int TOLERANCE = 2;

    /** An upper bound on the eigenvalues that have not settled. */
    private static final int BOUND = 3;

    private static final int SHIFT = 4;

    private final int n;
    private final double[] bands;
    private final double[] log;
    private int logEnd = at(0);

    /** Positions from here on hold eigenvalues. */
    private int settled;

    /** {@code log} has room for {@link #logEntries}. */
    ShiftedQr(int n, double[] bands, double[] log) {
        this.n = n;
        this.bands = bands;
        this.log = log;
        settled = n;
        Laguerre.upperBound(n, bands, at(BOUND * n));
        for (int lane = 0; lane < L; lane++) {
            bands[at(TOLERANCE * n) + lane] =
                    Math.max(bands[at(BOUND * n) + lane], EigenSolver.LEAST_SCALE) * Math.ulp(1.0);
        }
    }

    /** Twice what a full decomposition takes. A lane that needs more fails. */
    static int logEntries(int n) {
        return 6 * n * n + 60 * n;
    }

    int settled() {
        return settled;
    }

    /** Goes on until each lane has its largest eigenvalue, and all above floor² or {@code limit} of those. */
    void settle(double[] floor, int limit) {
        while (settled > 0) {
            Laguerre.tighten(n, settled, bands, at(BOUND * n), at(SHIFT * n));
            if (settled < n && !wantsMore(floor, limit)) {
                return;
            }
            int last = --settled;
            for (int shift = at(BOUND * n); last > 0 && hasOpenLane(last); shift = wilkinsonShift(last)) {
                sweep(last, shift);
            }
        }
    }

    private boolean wantsMore(double[] floor, int limit) {
        for (int lane = 0; lane < L; lane++) {
            double rest = bands[at(BOUND * n) + lane];
            double least = floor[at(0) + lane];
            int needed = rest > least * least ? Math.max(1, limit) : 1;
            for (int i = settled; i < n && needed > 0; i++) {
                needed -= bands[at(i) + lane] < rest ? 0 : 1;
            }
            if (needed > 0) {
                return true;
            }
        }
        return false;
    }

    private boolean hasOpenLane(int last) {
        boolean logFull = logEnd + (2 * last + 1) * L > at(logEntries(n));
        boolean open = false;
        for (int lane = 0; lane < L; lane++) {
            if (Math.abs(bands[at(n + last) + lane]) > bands[at(TOLERANCE * n) + lane]) {
                open = true;
                if (logFull) {
                    bands[at(last) + lane] = Double.NaN;
                }
            }
        }
        return open && !logFull;
    }

    /** Returns its index in the bands array. */
    private int wilkinsonShift(int last) {
        int shift = at(SHIFT * n);
        for (int lane = 0; lane < L; lane++) {
            double corner = bands[at(last) + lane];
            double half = (bands[at(last - 1) + lane] - corner) / 2;
            double square = bands[at(n + last) + lane] * bands[at(n + last) + lane] + TINY * TINY;
            bands[shift + lane] = corner - square / (half + Math.copySign(Math.sqrt(half * half + square), half));
        }
        return shift;
    }

    /** One QR step on positions 0 … last. The log gets a cosine and a sine for each rotation, and then {@code last}. */
    private void sweep(int last, int shift) {
        rotate(bands, at(last), n * L, shift, log, logEnd);
        logEnd += 2 * last * L;
        log[logEnd] = last;
        logEnd += L;
    }

    private static void rotate(double[] bands, int last, int toBeside, int shiftAt, double[] log, int next) {
        DoubleVector shift = fromArray(D, bands, shiftAt);
        DoubleVector tiny = broadcast(D, TINY);
        DoubleVector p = fromArray(D, bands, at(0)).sub(shift);
        DoubleVector c = broadcast(D, 1.0);
        DoubleVector s = zero(D);
        for (int i = at(0); i < last; i += L, next += 2 * L) {
            DoubleVector beside = fromArray(D, bands, i + toBeside + L);
            DoubleVector e = beside.blend(tiny, beside.abs().compare(LT, tiny));
            DoubleVector d = fromArray(D, bands, i + L).sub(shift);
            DoubleVector g = c.mul(e);
            DoubleVector h = c.fma(p, shift);
            DoubleVector r = p.fma(p, e.mul(e)).sqrt();
            DoubleVector pivot = p.mul(d).sub(e.mul(g)).div(r);
            s.mul(r).intoArray(bands, i + toBeside);
            c = p.div(r);
            s = e.div(r);
            p = pivot;
            s.fma(c.fma(g, s.mul(d)), h).intoArray(bands, i);
            c.intoArray(log, next);
            s.intoArray(log, next + L);
        }
        s.mul(p).intoArray(bands, last + toBeside);
        c.fma(p, shift).intoArray(bands, last);
    }

    /** Turns the columns of an n × {@link Householder#STRIP} matrix from the eigenbasis to that of the tridiagonal matrix. */
    void replay(double[] strip, int lowestPosition) {
        for (int end = logEnd; end > at(0); ) {
            int last = (int) log[end - L];
            end -= (2 * last + 1) * L;
            // A sweep that ended before the columns' positions meets only zeros.
            if (last >= lowestPosition) {
                replay(log, end, last, strip);
            }
        }
    }

    private static void replay(double[] log, int start, int last, double[] strip) {
        int j = at(last * STRIP);
        DoubleVector carry0 = fromArray(D, strip, j);
        DoubleVector carry1 = fromArray(D, strip, j + L);
        DoubleVector carry2 = fromArray(D, strip, j + 2 * L);
        DoubleVector carry3 = fromArray(D, strip, j + 3 * L);
        for (int k = start + 2 * (last - 1) * L; k >= start; k -= 2 * L) {
            j = (j - STRIP * L) & RANGE;
            DoubleVector c = fromArray(D, log, k);
            DoubleVector s = fromArray(D, log, k + L);
            DoubleVector negated = s.neg();
            DoubleVector x0 = fromArray(D, strip, j);
            c.fma(carry0, s.mul(x0)).intoArray(strip, j + 4 * L);
            carry0 = negated.fma(carry0, c.mul(x0));
            DoubleVector x1 = fromArray(D, strip, j + L);
            c.fma(carry1, s.mul(x1)).intoArray(strip, j + 5 * L);
            carry1 = negated.fma(carry1, c.mul(x1));
            DoubleVector x2 = fromArray(D, strip, j + 2 * L);
            c.fma(carry2, s.mul(x2)).intoArray(strip, j + 6 * L);
            carry2 = negated.fma(carry2, c.mul(x2));
            DoubleVector x3 = fromArray(D, strip, j + 3 * L);
            c.fma(carry3, s.mul(x3)).intoArray(strip, j + 7 * L);
            carry3 = negated.fma(carry3, c.mul(x3));
        }
        carry0.intoArray(strip, j);
        carry1.intoArray(strip, j + L);
        carry2.intoArray(strip, j + 2 * L);
        carry3.intoArray(strip, j + 3 * L);
    }
}
