package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.RANGE;
import static org.rankfit.internal.cpu.lanes.Lanes.at;
import static org.rankfit.internal.cpu.lanes.Products.TILE;
import static org.rankfit.internal.host.HostBuffer.group;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.seam.Buffer;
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

    /** The rows that a block reads: its own, the one before and the one after. */
    private static final int WINDOW = BLOCK + 2;

    private static final int POINTS = 6;

    /** The numbers of a tile of sums. */
    private static final int TILE_SUMS = TILE * TILE;

    /** The panels of so many rows of tiles stay in the first cache while all others pass by. */
    private static final int BAND = 6;

    /** For each lag, the part of each of the points 0, ∞, 1, −1, 2 and −2 in it, times 24. */
    private static final double[][] OUTPUT = {{6, 0, -4, -4, 1, 1}, {0, 0, -4, 4, 2, -2}, {0, 24, -4, -4, 4, 4}};

    private final LaneKernels kernels;
    private final int columns;
    private final double[] decays;

    /** The last is filled up, by entries that affect only sums that nobody reads. */
    private final int panels;

    /** For each point, the tiles of a lower triangle in the order in which they are visited. */
    private final HostBuffer sums;

    private final int[][] places;
    private final int tiles;
    private final HostBuffer lastRow;

    LaneLagSums(LaneKernels kernels, int columns, double[] decays) {
        this.decays = decays;
        this.kernels = kernels;
        this.columns = columns;
        panels = (columns + TILE - 1) / TILE;
        places = new int[panels][panels];
        int count = 0;
        for (int band = 0; band < panels; band += BAND) {
            int end = Math.min(panels, band + BAND);
            for (int j = 0; j < end; j++) {
                for (int i = Math.max(j, band); i < end; i++) {
                    places[i][j] = count++;
                }
            }
        }
        tiles = count;
        sums = zeros(POINTS * tiles, TILE_SUMS);
        lastRow = zeros(1, columns);
    }

    @Override
    public void add(Buffer rows) {
        int count = rows.rows();
        int blocks = (count + BLOCK - 1) / BLOCK;
        HostBuffer mixed = kernels.allocate(4 * panels * TILE, blocks + 1);
        HostBuffer window = kernels.allocate(WINDOW + 1, columns);
        kernels.forEachGroup((double) mixed.size() * columns, g -> {
            for (int j = 0; j < decays.length; j++) {
                recur(decays[j], group(lastRow, g), group(rows, g), at(j), columns * L, count);
            }
            for (int pair = 0; pair < POINTS / 2; pair++) {
                addPair(
                        pair,
                        group(rows, g),
                        count,
                        group(lastRow, g),
                        group(window, g),
                        group(mixed, g),
                        group(sums, g));
            }
            System.arraycopy(group(rows, g), at((count - 1) * columns), group(lastRow, g), at(0), columns * L);
        });
        kernels.release(window);
        kernels.release(mixed);
    }

    /** Down one column. */
    private static void recur(double decay, double[] last, double[] rows, int from, int rowStep, int count) {
        DoubleVector factor = broadcast(D, decay);
        DoubleVector state = fromArray(D, last, from);
        for (int t = 0; t < count; t++, from += rowStep) {
            state = state.fma(factor, fromArray(D, rows, from));
            state.intoArray(rows, from);
        }
    }

    /** Two points share their loads. {@code mixed} takes the left and the right factor of one, and then of the other. */
    private void addPair(
            int pair, double[] rows, int count, double[] last, double[] window, double[] mixed, double[] out) {
        int blocks = (count + BLOCK - 1) / BLOCK;
        // The block before could not see this chunk's first row, so one more makes up for that product.
        int depth = blocks + (pair == 0 ? 1 : 0);
        int panelStep = depth * TILE * L;
        int factorStep = panels * panelStep;
        for (int b = 0; b < depth; b++) {
            int first = b == blocks ? -BLOCK - 1 : b * BLOCK - 1;
            boolean inside = first >= 0 && first + WINDOW <= count;
            if (!inside) {
                fillWindow(rows, count, last, first, window);
            }
            double[] source = inside ? rows : window;
            int from = at(inside ? first * columns : 0);
            int rowStep = columns * L;
            if (pair == 0) {
                mixOuter(source, from, rowStep, panels, mixed, at(b * TILE), panelStep, factorStep);
            } else {
                mixInner(pair, source, from + rowStep, rowStep, panels, mixed, at(b * TILE), panelStep, factorStep);
            }
        }
        for (int side = 0; side < 2; side++) {
            int left = at(0) + 2 * side * factorStep;
            int to = at((2 * pair + side) * tiles * TILE_SUMS);
            for (int band = 0; band < panels; band += BAND) {
                int end = Math.min(panels, band + BAND);
                for (int j = 0; j < end; j++) {
                    for (int i = Math.max(j, band); i < end; i++, to += TILE_SUMS * L) {
                        addTile(mixed, left + i * panelStep, left + factorStep + j * panelStep, panelStep, out, to);
                    }
                }
            }
        }
    }

    /** Row −1 is the last of the chunk before, and the others outside this one are zero. */
    private void fillWindow(double[] rows, int count, double[] last, int first, double[] window) {
        Arrays.fill(window, at(0), at(WINDOW * columns), 0);
        for (int i = 0; i < WINDOW; i++) {
            int row = first + i;
            if (row >= -1 && row < count) {
                System.arraycopy(
                        row < 0 ? last : rows, at(Math.max(0, row) * columns), window, at(i * columns), columns * L);
            }
        }
    }

    /** For 0: y₀ and 4y₋₁ − 5y₁ + y₃. For ∞: y₃ and 4y₀ − 5y₂ + y₄. */
    private static void mixOuter(
            double[] a, int from, int rowStep, int panels, double[] out, int to, int panelStep, int factorStep) {
        DoubleVector four = broadcast(D, 4.0);
        DoubleVector minusFive = broadcast(D, -5.0);
        for (int panel = 0; panel < panels; panel++, from += TILE * L, to += panelStep) {
            for (int j = 0; j < TILE * L; j += L) {
                int i = (from & RANGE) + j;
                int o = (to & RANGE) + j;
                DoubleVector y0 = fromArray(D, a, i + rowStep);
                DoubleVector y3 = fromArray(D, a, i + 4 * rowStep);
                y0.intoArray(out, o);
                fromArray(D, a, i)
                        .fma(four, fromArray(D, a, i + 2 * rowStep).fma(minusFive, y3))
                        .intoArray(out, o + factorStep);
                y3.intoArray(out, o + 2 * factorStep);
                y0.fma(four, fromArray(D, a, i + 3 * rowStep).fma(minusFive, fromArray(D, a, i + 5 * rowStep)))
                        .intoArray(out, o + 3 * factorStep);
            }
        }
    }

    /** For ±x: (y₀ + x²y₂) ± x (y₁ + x²y₃) and (y₃ − c y₁) ± x (y₂ − c y₀), where c = 4/x². */
    private static void mixInner(
            double x,
            double[] a,
            int from,
            int rowStep,
            int panels,
            double[] out,
            int to,
            int panelStep,
            int factorStep) {
        DoubleVector plus = broadcast(D, x);
        DoubleVector minus = broadcast(D, -x);
        DoubleVector square = broadcast(D, x * x);
        DoubleVector other = broadcast(D, -4 / (x * x));
        for (int panel = 0; panel < panels; panel++, from += TILE * L, to += panelStep) {
            for (int j = 0; j < TILE * L; j += L) {
                int i = (from & RANGE) + j;
                int o = (to & RANGE) + j;
                DoubleVector y0 = fromArray(D, a, i);
                DoubleVector y1 = fromArray(D, a, i + rowStep);
                DoubleVector y2 = fromArray(D, a, i + 2 * rowStep);
                DoubleVector y3 = fromArray(D, a, i + 3 * rowStep);
                DoubleVector even = y2.fma(square, y0);
                DoubleVector odd = y3.fma(square, y1);
                odd.fma(plus, even).intoArray(out, o);
                odd.fma(minus, even).intoArray(out, o + 2 * factorStep);
                even = y0.fma(other, y2);
                odd = y1.fma(other, y3);
                even.fma(plus, odd).intoArray(out, o + factorStep);
                even.fma(minus, odd).intoArray(out, o + 3 * factorStep);
            }
        }
    }

    /** Adds the product of two panels to a tile, whose sums lie side by side. */
    private static void addTile(double[] a, int left, int right, int length, double[] out, int to) {
        int i = left & RANGE;
        int j = right & RANGE;
        to &= RANGE;
        DoubleVector c00 = fromArray(D, out, to);
        DoubleVector c01 = fromArray(D, out, to + L);
        DoubleVector c02 = fromArray(D, out, to + 2 * L);
        DoubleVector c10 = fromArray(D, out, to + 3 * L);
        DoubleVector c11 = fromArray(D, out, to + 4 * L);
        DoubleVector c12 = fromArray(D, out, to + 5 * L);
        DoubleVector c20 = fromArray(D, out, to + 6 * L);
        DoubleVector c21 = fromArray(D, out, to + 7 * L);
        DoubleVector c22 = fromArray(D, out, to + 8 * L);
        for (int k = 0; k < (length & RANGE); k += TILE * L) {
            DoubleVector a0 = fromArray(D, a, i + k);
            DoubleVector a1 = fromArray(D, a, i + k + L);
            DoubleVector a2 = fromArray(D, a, i + k + 2 * L);
            DoubleVector b = fromArray(D, a, j + k);
            c00 = a0.fma(b, c00);
            c10 = a1.fma(b, c10);
            c20 = a2.fma(b, c20);
            b = fromArray(D, a, j + k + L);
            c01 = a0.fma(b, c01);
            c11 = a1.fma(b, c11);
            c21 = a2.fma(b, c21);
            b = fromArray(D, a, j + k + 2 * L);
            c02 = a0.fma(b, c02);
            c12 = a1.fma(b, c12);
            c22 = a2.fma(b, c22);
        }
        c00.intoArray(out, to);
        c01.intoArray(out, to + L);
        c02.intoArray(out, to + 2 * L);
        c10.intoArray(out, to + 3 * L);
        c11.intoArray(out, to + 4 * L);
        c12.intoArray(out, to + 5 * L);
        c20.intoArray(out, to + 6 * L);
        c21.intoArray(out, to + 7 * L);
        c22.intoArray(out, to + 8 * L);
    }

    @Override
    public void write(Buffer squares, Buffer lagged, Buffer last) {
        kernels.forEachGroup(squares.size(), g -> {
            for (int i = 0; i < columns; i++) {
                combine(group(sums, g), i, OUTPUT[0], group(lagged, g), at(i), columns * L);
                combine(group(sums, g), i, OUTPUT[1], group(squares, g), at(i * columns), L);
                combine(group(sums, g), i, OUTPUT[2], group(lagged, g), at(i * columns), L);
            }
            System.arraycopy(group(lastRow, g), at(0), group(last, g), at(0), columns * L);
            Products.mirrorLower(columns, group(squares, g));
        });
    }

    @Override
    public void release() {
        kernels.release(lastRow);
        kernels.release(sums);
    }

    private HostBuffer zeros(int height, int width) {
        HostBuffer buffer = kernels.allocate(height, width);
        kernels.fill(0, buffer);
        return buffer;
    }

    /** One row of a lag's lower triangle. */
    private void combine(double[] parts, int row, double[] weights, double[] out, int to, int step) {
        for (int j = 0; j <= row; j++, to += step) {
            int k = at(places[row / TILE][j / TILE] * TILE_SUMS + row % TILE * TILE + j % TILE);
            DoubleVector sum = DoubleVector.zero(D);
            for (int p = 0; p < POINTS; p++) {
                sum = fromArray(D, parts, k + p * tiles * TILE_SUMS * L).fma(broadcast(D, weights[p]), sum);
            }
            sum.mul(1.0 / 24).intoArray(out, to);
        }
    }
}
