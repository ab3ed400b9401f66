package org.rankfit.internal.host;

import java.util.Arrays;
import java.util.function.Supplier;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;

/** One item at a time, in plain Java. */
public final class ScalarLoops implements Loops {
    private final ThreadLocal<RandomFill> random;

    public ScalarLoops(Supplier<RandomFill> random) {
        this.random = ThreadLocal.withInitial(random);
    }

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public void copy(double[] a, int from, int step, double[] out, int to, int toStep, int count) {
        HostBuffer.move(a, from, step, out, to, toStep, count);
    }

    @Override
    public void map(Unary function, double[] a, double[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = function.apply(a[i]);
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
        if (function == Binary.ADD && aStep == 1 && bStep == 1 && (aFrom | bFrom | to) == 0) {
            add(a, b, out, count);
            return;
        }
        // The common functions get loops that do not branch.
        switch (function) {
            case SUBTRACT -> {
                for (int i = 0; i < count; i++) {
                    out[to + i] = a[aFrom + i * aStep] - b[bFrom + i * bStep];
                }
            }
            case MULTIPLY -> {
                for (int i = 0; i < count; i++) {
                    out[to + i] = a[aFrom + i * aStep] * b[bFrom + i * bStep];
                }
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    out[to + i] = function.apply(a[aFrom + i * aStep], b[bFrom + i * bStep]);
                }
            }
        }
    }

    /** The JIT vectorises a loop only if all its arrays have the same index. */
    private static void add(double[] a, double[] b, double[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = a[i] + b[i];
        }
    }

    @Override
    public void reduce(Reduction reduction, double[] a, int from, int step, int count, double[] out, int to) {
        double folded = reduction.start();
        if (reduction == Reduction.SUM_OF_SQUARES) {
            for (int i = 0; i < count; i++) {
                folded += a[from + i * step] * a[from + i * step];
            }
        } else {
            for (int i = 0; i < count; i++) {
                folded = reduction.apply(folded, a[from + i * step]);
            }
        }
        out[to] = folded;
    }

    /** Row by row, as a walk down a long row's column would miss the cache at every step. */
    @Override
    public void reduceColumns(Reduction reduction, double[] a, int rows, int columns, double[] out) {
        Arrays.fill(out, 0, columns, reduction.start());
        double[] row = new double[columns];
        for (int i = 0; i < rows; i++) {
            System.arraycopy(a, i * columns, row, 0, columns);
            if (reduction == Reduction.SUM_OF_SQUARES) {
                Blocks.addSquares(row, out);
            } else {
                for (int j = 0; j < columns; j++) {
                    out[j] = reduction.apply(out[j], row[j]);
                }
            }
        }
    }

    @Override
    public void propagate(int size, int steps, double[] step, double[] start, double[] drive, double[] out) {
        double[] state = Arrays.copyOf(start, size);
        for (int t = 0; t < steps; t++) {
            int row = t * size;
            System.arraycopy(drive, row, out, row, size);
            for (int k = 0; k < size; k++) {
                double weight = state[k];
                for (int j = 0; j < size; j++) {
                    out[row + j] += weight * step[k * size + j];
                }
            }
            System.arraycopy(out, row, state, 0, size);
        }
    }

    @Override
    public RandomFill random() {
        return random.get();
    }
}
