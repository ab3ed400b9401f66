package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import jdk.incubator.vector.DoubleVector;
import org.rankfit.internal.host.Loops;
import org.rankfit.internal.host.RandomFill;
import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;

/** Elementwise loops. Each function has a method of its own, since the JIT needs a constant operation in a loop. */
final class LaneLoops implements Loops {
    private final ThreadLocal<RandomFill> random = ThreadLocal.withInitial(RandomFill::new);

    @Override
    public int lanes() {
        return L;
    }

    @Override
    public RandomFill random() {
        return random.get();
    }

    @Override
    public void copy(double[] a, int from, int step, double[] out, int to, int toStep, int count) {
        if (step == 1 && toStep == 1) {
            System.arraycopy(a, at(from), out, at(to), count * L);
        } else {
            copyStrided(a, at(from), step * L, out, at(to), toStep * L, count);
        }
    }

    static void copyStrided(double[] a, int i, int step, double[] out, int j, int toStep, int count) {
        for (int k = 0; k < count; k++, i += step, j += toStep) {
            fromArray(D, a, i).intoArray(out, j);
        }
    }

    @Override
    public void propagate(int size, int steps, double[] step, double[] start, double[] drive, double[] out) {
        Substitution.propagate(size, steps, step, start, drive, out);
    }

    @Override
    public void map(Unary function, double[] a, double[] out, int count) {
        switch (function) {
            case ABS -> abs(a, out, at(count));
            case SQRT -> sqrt(a, out, at(count));
            case LOG -> Logarithm.of(a, out, at(count));
            default -> {
                for (int i = at(0); i < at(count); i++) {
                    out[i] = function.apply(a[i]);
                }
            }
        }
    }

    @Override
    public void zip(
            Binary function,
            double[] a,
            int aFrom,
            int aStep,
            double[] b,
            int bFrom,
            int bStep,
            double[] out,
            int to,
            int count) {
        int i = at(aFrom);
        int j = at(bFrom);
        int end = at(to + count);
        switch (function) {
            case ADD -> add(a, i, aStep * L, b, j, bStep * L, out, at(to), end);
            case SUBTRACT -> subtract(a, i, aStep * L, b, j, bStep * L, out, at(to), end);
            case MULTIPLY -> multiply(a, i, aStep * L, b, j, bStep * L, out, at(to), end);
            case DIVIDE -> divide(a, i, aStep * L, b, j, bStep * L, out, at(to), end);
            case MIN -> min(a, i, aStep * L, b, j, bStep * L, out, at(to), end);
            case MAX -> max(a, i, aStep * L, b, j, bStep * L, out, at(to), end);
            case GREATER -> greater(a, i, aStep * L, b, j, bStep * L, out, at(to), end);
            case MASK -> mask(a, i, aStep * L, b, j, bStep * L, out, at(to), end);
        }
    }

    @Override
    public void reduce(Reduction reduction, double[] a, int from, int step, int count, double[] out, int to) {
        switch (reduction) {
            case SUM -> sum(a, at(from), step * L, count, out, at(to));
            case SUM_OF_SQUARES -> sumOfSquares(a, at(from), step * L, count, out, at(to));
            case MIN -> least(a, at(from), step * L, count, out, at(to));
            case MAX -> greatest(a, at(from), step * L, count, out, at(to));
        }
    }

    static void addScaled(double[] a, double[] b, double[] factor, double[] out, int end) {
        DoubleVector scale = fromArray(D, factor, at(0));
        for (int i = at(0); i < end; i += L) {
            fromArray(D, b, i).fma(scale, fromArray(D, a, i)).intoArray(out, i);
        }
    }

    private static void abs(double[] a, double[] out, int end) {
        for (int i = at(0); i < end; i += L) {
            fromArray(D, a, i).abs().intoArray(out, i);
        }
    }

    private static void sqrt(double[] a, double[] out, int end) {
        for (int i = at(0); i < end; i += L) {
            fromArray(D, a, i).sqrt().intoArray(out, i);
        }
    }

    private static void add(
            double[] a, int i, int aStep, double[] b, int j, int bStep, double[] out, int from, int to) {
        for (int k = from; k < to; k += L, i += aStep, j += bStep) {
            fromArray(D, a, i).add(fromArray(D, b, j)).intoArray(out, k);
        }
    }

    private static void subtract(
            double[] a, int i, int aStep, double[] b, int j, int bStep, double[] out, int from, int to) {
        for (int k = from; k < to; k += L, i += aStep, j += bStep) {
            fromArray(D, a, i).sub(fromArray(D, b, j)).intoArray(out, k);
        }
    }

    private static void multiply(
            double[] a, int i, int aStep, double[] b, int j, int bStep, double[] out, int from, int to) {
        for (int k = from; k < to; k += L, i += aStep, j += bStep) {
            fromArray(D, a, i).mul(fromArray(D, b, j)).intoArray(out, k);
        }
    }

    private static void divide(
            double[] a, int i, int aStep, double[] b, int j, int bStep, double[] out, int from, int to) {
        for (int k = from; k < to; k += L, i += aStep, j += bStep) {
            fromArray(D, a, i).div(fromArray(D, b, j)).intoArray(out, k);
        }
    }

    private static void min(
            double[] a, int i, int aStep, double[] b, int j, int bStep, double[] out, int from, int to) {
        for (int k = from; k < to; k += L, i += aStep, j += bStep) {
            fromArray(D, a, i).min(fromArray(D, b, j)).intoArray(out, k);
        }
    }

    private static void max(
            double[] a, int i, int aStep, double[] b, int j, int bStep, double[] out, int from, int to) {
        for (int k = from; k < to; k += L, i += aStep, j += bStep) {
            fromArray(D, a, i).max(fromArray(D, b, j)).intoArray(out, k);
        }
    }

    private static void greater(
            double[] a, int i, int aStep, double[] b, int j, int bStep, double[] out, int from, int to) {
        for (int k = from; k < to; k += L, i += aStep, j += bStep) {
            DoubleVector x = fromArray(D, a, i);
            DoubleVector y = fromArray(D, b, j);
            broadcast(D, Double.NaN)
                    .blend(broadcast(D, 1.0), x.compare(GT, y))
                    .blend(zero(D), x.compare(LE, y))
                    .intoArray(out, k);
        }
    }

    private static void mask(
            double[] a, int i, int aStep, double[] b, int j, int bStep, double[] out, int from, int to) {
        for (int k = from; k < to; k += L, i += aStep, j += bStep) {
            DoubleVector y = fromArray(D, b, j);
            fromArray(D, a, i).mul(y).blend(zero(D), y.compare(EQ, zero(D))).intoArray(out, k);
        }
    }

    private static void sum(double[] a, int i, int step, int count, double[] out, int to) {
        DoubleVector folded = zero(D);
        for (int k = 0; k < count; k++, i += step) {
            folded = folded.add(fromArray(D, a, i));
        }
        folded.intoArray(out, to);
    }

    /** In four chains, as each addition waits for the one before. */
    private static void sumOfSquares(double[] a, int i, int step, int count, double[] out, int to) {
        DoubleVector sum0 = zero(D);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (int end = i + (count & ~3) * step; i < end; i += 4 * step) {
            DoubleVector x0 = fromArray(D, a, i);
            DoubleVector x1 = fromArray(D, a, i + step);
            DoubleVector x2 = fromArray(D, a, i + 2 * step);
            DoubleVector x3 = fromArray(D, a, i + 3 * step);
            sum0 = x0.fma(x0, sum0);
            sum1 = x1.fma(x1, sum1);
            sum2 = x2.fma(x2, sum2);
            sum3 = x3.fma(x3, sum3);
        }
        for (int end = i + (count & 3) * step; i < end; i += step) {
            DoubleVector x = fromArray(D, a, i);
            sum0 = x.fma(x, sum0);
        }
        sum0.add(sum1).add(sum2.add(sum3)).intoArray(out, to);
    }

    private static void least(double[] a, int i, int step, int count, double[] out, int to) {
        DoubleVector folded = broadcast(D, Double.POSITIVE_INFINITY);
        for (int k = 0; k < count; k++, i += step) {
            folded = folded.min(fromArray(D, a, i));
        }
        folded.intoArray(out, to);
    }

    private static void greatest(double[] a, int i, int step, int count, double[] out, int to) {
        DoubleVector folded = broadcast(D, Double.NEGATIVE_INFINITY);
        for (int k = 0; k < count; k++, i += step) {
            folded = folded.max(fromArray(D, a, i));
        }
        folded.intoArray(out, to);
    }
}
