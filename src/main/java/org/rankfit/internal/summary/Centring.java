package org.rankfit.internal.summary;

import java.util.Arrays;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;

/**
 * Centres one of the two matrices of some {@link Rows}. A single pass is enough: the rows are taken relative to an
 * anchor, the mean of a few of them, and the sums that the pass gathers say how far the true mean is from that.
 */
final class Centring {
    private static final int ANCHOR_ROWS = 64;

    private final Rows rows;
    private final double[] values;
    private final int width;
    private final double totalWeight;
    private final double[] anchor;
    private final double[] sums;
    private final double[] squares;

    /** The JIT vectorises a loop only if all its arrays have the same index, so each row is copied here. */
    private final double[] row;

    Centring(Rows rows, Dense matrix) {
        this.rows = rows;
        values = matrix.values();
        width = matrix.columns();
        totalWeight = rows.totalWeight();
        anchor = Arrays.copyOf(values, width);
        sums = new double[width];
        squares = new double[width];
        row = new double[width];
        int samples = Math.min(rows.count(), ANCHOR_ROWS);
        double seen = 0;
        for (int k = 0; k < samples; k++) {
            int i = (int) ((long) k * rows.count() / samples);
            seen += rows.weight(i);
            double share = rows.weight(i) / seen;
            for (int j = 0; j < width; j++) {
                anchor[j] += share * (values[i * width + j] - anchor[j]);
            }
        }
    }

    /** Returns a centring with the same anchor and no sums, for another thread's share of the pass. */
    Centring fork() {
        return new Centring(rows, new Dense(values.length / width, width, values));
    }

    void join(Centring fork) {
        Arrays.setAll(sums, j -> sums[j] + fork.sums[j]);
        Arrays.setAll(squares, j -> squares[j] + fork.squares[j]);
    }

    int width() {
        return width;
    }

    /** The pass: fills the chunk with √w (row − anchor) from row {@code first} on, and with zeros past the last row. */
    void gather(int first, Dense chunk) {
        int count = Math.max(0, Math.min(chunk.rows(), rows.count() - first));
        for (int i = 0; i < count; i++) {
            System.arraycopy(values, (first + i) * width, row, 0, width);
            shift(Math.sqrt(rows.weight(first + i)));
            System.arraycopy(row, 0, chunk.values(), i * width, width);
        }
        Arrays.fill(chunk.values(), count * width, chunk.values().length, 0);
    }

    private void shift(double root) {
        for (int j = 0; j < width; j++) {
            double shifted = root * (row[j] - anchor[j]);
            row[j] = shifted;
            sums[j] += root * shifted;
            squares[j] += shifted * shifted;
        }
    }

    /** After the pass: writes √w (row − mean) from row {@code first} on into a zero chunk, starting at this column. */
    void centre(int first, Dense chunk, int column) {
        double[] offset = offset();
        for (int i = first; i < Math.min(first + chunk.rows(), rows.count()); i++) {
            double root = Math.sqrt(rows.weight(i));
            for (int j = 0; j < width; j++) {
                chunk.set(i - first, column + j, root * ((values[i * width + j] - anchor[j]) - offset[j]));
            }
        }
    }

    double[] anchor() {
        return anchor;
    }

    /** The mean minus the anchor; not finite if an entry is not. */
    double[] offset() {
        return Arrays.stream(sums).map(sum -> sum / totalWeight).toArray();
    }

    /** The row d for which the scatter is the chunks' Gram matrix minus dᵀd. */
    Dense drift() {
        return Blocks.row(
                Arrays.stream(sums).map(sum -> sum / Math.sqrt(totalWeight)).toArray());
    }

    /** The diagonal of the scatter, as a row. */
    Dense scatterDiagonal() {
        double[] diagonal = drift().values();
        Arrays.setAll(diagonal, j -> squares[j] - diagonal[j] * diagonal[j]);
        return Blocks.row(diagonal);
    }

    /** Whether subtracting dᵀd cancels at most one bit. */
    boolean isAnchorClose() {
        double[] drift = drift().values();
        for (int j = 0; j < width; j++) {
            if (2 * drift[j] * drift[j] > squares[j]) {
                return false;
            }
        }
        return true;
    }
}
