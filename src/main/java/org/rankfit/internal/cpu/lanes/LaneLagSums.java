package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.RANGE;
import static org.rankfit.internal.cpu.lanes.Lanes.at;
import static org.rankfit.internal.cpu.lanes.Products.TILE;
import static org.rankfit.internal.host.HostBuffer.group;

import java.util.ArrayList;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.Kernels.Operand;
import org.rankfit.internal.seam.Shortcuts;

/**
 * The products of a series with itself at the lags −1, 0 and 1, in half the multiplications. Their lower triangles are
 * all that is needed, and are three outputs of one filter. Winograd's F(3, 4) gets them from six products for each
 * block of four rows, one for each of the points 0, 1, −1, 2, −2 and ∞.
 *
 * @see <a href="https://arxiv.org/abs/1509.09308">Lavin and Gray (2015)</a>
 */
final class LaneLagSums implements Shortcuts.LagSums {
    private static final int BLOCK = 4;

    /** Four rows, counted from a block's first, and their weights. */
    private static final class Mix {
        final int[] rows;
        final double[] weights;

        Mix(int[] rows, double[] weights) {
            this.rows = rows;
            this.weights = weights;
        }

        Mix(double... ownRows) {
            this(new int[] {0, 1, 2, 3}, ownRows);
        }
    }

    private static final Mix[] LEFT = {
        new Mix(1, 0, 0, 0), new Mix(1, 1, 1, 1), new Mix(1, -1, 1, -1),
        new Mix(1, 2, 4, 8), new Mix(1, -2, 4, -8), new Mix(0, 0, 0, 1)
    };

    private static final Mix[] RIGHT = {
        new Mix(new int[] {-1, 1, 2, 3}, new double[] {4, -5, 0, 1}),
        new Mix(-4, -4, 1, 1),
        new Mix(4, -4, -1, 1),
        new Mix(-2, -1, 2, 1),
        new Mix(2, -1, -2, 1),
        new Mix(new int[] {0, 1, 2, 4}, new double[] {4, 0, -5, 1})
    };

    /** For each lag, each point's part in it, times 24. */
    private static final double[][] OUTPUT = {{6, -4, -4, 1, 1, 0}, {0, -4, 4, 2, -2, 0}, {0, -4, -4, 4, 4, 24}};

    private static final int INFINITY = LEFT.length - 1;

    private final LaneKernels kernels;
    private final int columns;

    /** With the last panel filled up, by entries that affect only the sums' last rows and columns. */
    private final int padded;

    private final List<HostBuffer> sums = new ArrayList<>();
    private final HostBuffer lastRow;

    LaneLagSums(LaneKernels kernels, int columns) {
        this.kernels = kernels;
        this.columns = columns;
        padded = (columns + TILE - 1) / TILE * TILE;
        while (sums.size() < LEFT.length) {
            sums.add(zeros(padded, padded));
        }
        lastRow = zeros(1, columns);
    }

    @Override
    public void add(Buffer rows) {
        int count = rows.rows();
        int blocks = (count + BLOCK - 1) / BLOCK;
        for (int point = 0; point < LEFT.length; point++) {
            int p = point;
            // Only the outer points reach beyond a block, and so join a chunk to the one before.
            int depth = blocks + (p == 0 || p == INFINITY ? 1 : 0);
            HostBuffer left = kernels.allocate(padded, depth);
            HostBuffer right = kernels.allocate(padded, depth);
            kernels.forEachGroup((double) left.size() * padded, g -> {
                for (int b = 0; b < blocks; b++) {
                    pack(LEFT[p], group(rows, g), BLOCK * b, count, group(left, g), b, depth);
                    pack(RIGHT[p], group(rows, g), BLOCK * b, count, group(right, g), b, depth);
                }
                if (p == 0) {
                    pack(LEFT[0], group(rows, g), 0, 1, group(left, g), blocks, depth);
                    pack(RIGHT[0], group(lastRow, g), 1, 1, group(right, g), blocks, depth);
                } else if (p == INFINITY) {
                    pack(LEFT[0], group(lastRow, g), 0, 1, group(left, g), blocks, depth);
                    pack(LEFT[0], group(rows, g), 0, 1, group(right, g), blocks, depth);
                }
                Operand a = new Operand(left, false, false);
                Products.add(
                        a,
                        group(left, g),
                        new Operand(right, true, false),
                        group(right, g),
                        true,
                        group(sums.get(p), g));
            });
            kernels.release(right);
            kernels.release(left);
        }
        kernels.forEachGroup(
                columns,
                g -> System.arraycopy(
                        group(rows, g), at((count - 1) * columns), group(lastRow, g), at(0), columns * L));
    }

    @Override
    public void write(Buffer squares, Buffer lagged) {
        kernels.forEachGroup(squares.size(), g -> {
            double[][] parts = sums.stream().map(sum -> group(sum, g)).toArray(double[][]::new);
            for (int i = 0; i < columns; i++) {
                combine(parts, i, OUTPUT[0], group(lagged, g), at(i), columns * L);
                combine(parts, i, OUTPUT[1], group(squares, g), at(i * columns), L);
                combine(parts, i, OUTPUT[2], group(lagged, g), at(i * columns), L);
            }
            Products.mirrorLower(columns, group(squares, g));
        });
    }

    @Override
    public void release() {
        kernels.release(lastRow);
        sums.forEach(kernels::release);
    }

    private HostBuffer zeros(int height, int width) {
        HostBuffer buffer = kernels.allocate(height, width);
        kernels.fill(0, buffer);
        return buffer;
    }

    /** Writes one place of every panel. Rows outside the chunk count as zeros. */
    private void pack(Mix mix, double[] rows, int first, int count, double[] panels, int place, int depth) {
        int row0 = first + mix.rows[0];
        int row1 = first + mix.rows[1];
        int row2 = first + mix.rows[2];
        int row3 = first + mix.rows[3];
        mix(
                rows,
                start(row0, count),
                start(row1, count),
                start(row2, count),
                start(row3, count),
                row0 >= 0 && row0 < count ? mix.weights[0] : 0,
                row1 < count ? mix.weights[1] : 0,
                row2 < count ? mix.weights[2] : 0,
                row3 < count ? mix.weights[3] : 0,
                padded * L,
                panels,
                at(place * TILE),
                depth * TILE * L);
    }

    private int start(int row, int count) {
        return at(Math.max(0, Math.min(row, count - 1)) * columns);
    }

    private static void mix(
            double[] a,
            int i0,
            int i1,
            int i2,
            int i3,
            double w0,
            double w1,
            double w2,
            double w3,
            int width,
            double[] out,
            int to,
            int panelStep) {
        DoubleVector v0 = broadcast(D, w0);
        DoubleVector v1 = broadcast(D, w1);
        DoubleVector v2 = broadcast(D, w2);
        DoubleVector v3 = broadcast(D, w3);
        i0 &= RANGE;
        i1 &= RANGE;
        i2 &= RANGE;
        i3 &= RANGE;
        for (int k = 0; k < (width & RANGE); k += TILE * L, to += panelStep) {
            to &= RANGE;
            for (int j = 0; j < TILE * L; j += L) {
                DoubleVector sum = v1.fma(fromArray(D, a, i1 + k + j), v0.mul(fromArray(D, a, i0 + k + j)));
                v3.fma(fromArray(D, a, i3 + k + j), v2.fma(fromArray(D, a, i2 + k + j), sum))
                        .intoArray(out, to + j);
            }
        }
    }

    /** One row of a lag's lower triangle. */
    private void combine(double[][] parts, int row, double[] weights, double[] out, int to, int step) {
        for (int k = at(row * padded); k <= at(row * padded + row); k += L, to += step) {
            DoubleVector sum = DoubleVector.zero(D);
            for (int p = 0; p < weights.length; p++) {
                sum = fromArray(D, parts[p], k).fma(broadcast(D, weights[p]), sum);
            }
            sum.mul(1.0 / 24).intoArray(out, to);
        }
    }
}
