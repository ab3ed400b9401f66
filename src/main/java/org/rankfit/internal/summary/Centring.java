package org.rankfit.internal.summary;

import java.util.List;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Chunk;

/** Centres rows on the host. They are taken relative to an anchor first, so that a large mean costs no digits. */
final class Centring {
    private static final int ANCHOR_ROWS = 16;

    private Centring() {}

    static int count(List<Chunk> chunks) {
        int count = 0;
        for (Chunk chunk : chunks) {
            count += chunk.rows();
        }
        return count;
    }

    static double weight(List<Chunk> chunks) {
        double total = 0;
        for (Chunk chunk : chunks) {
            if (chunk.weights() == null) {
                total += chunk.rows();
            } else {
                for (int i = 0; i < chunk.rows(); i++) {
                    total += chunk.weight(i);
                }
            }
        }
        return total;
    }

    /** The weighted mean of a few evenly spaced rows. In a constant column it is exactly that constant. */
    static Dense anchor(List<Chunk> chunks) {
        int count = count(chunks);
        int samples = Math.min(count, ANCHOR_ROWS);
        double[] anchor = new double[chunks.get(0).width()];
        double[] row = new double[anchor.length];
        double seen = 0;
        int index = 0;
        int passed = 0;
        for (int k = 0; k < samples; k++) {
            int i = (int) ((long) k * count / samples);
            while (i >= passed + chunks.get(index).rows()) {
                passed += chunks.get(index++).rows();
            }
            chunks.get(index).getRow(i - passed, row, 0);
            double weight = chunks.get(index).weight(i - passed);
            seen += weight;
            double share = weight / seen;
            for (int j = 0; j < anchor.length; j++) {
                anchor[j] += share * (row[j] - anchor[j]);
            }
        }
        return Blocks.row(anchor);
    }

    /** The moments whose factor is the rows themselves, as √w (row − mean), however many they are. */
    static Moments centred(List<Chunk> chunks) {
        return centred(chunks, new Dense(count(chunks), chunks.get(0).width()));
    }

    /** The same with the factor in this matrix, which may be the chunks' own memory. */
    static Moments centred(List<Chunk> chunks, Dense rows) {
        Dense anchor = anchor(chunks);
        int width = anchor.columns();
        double weight = weight(chunks);
        double[] offset = new double[width];
        double[] row = new double[width];
        for (Chunk chunk : chunks) {
            for (int i = 0; i < chunk.rows(); i++) {
                chunk.getRow(i, row, 0);
                addShifted(row, anchor.values(), chunk.weight(i) / weight, offset);
            }
        }
        int start = 0;
        for (Chunk chunk : chunks) {
            for (int i = 0; i < chunk.rows(); i++, start += width) {
                chunk.getRow(i, row, 0);
                centre(row, anchor.values(), offset, Math.sqrt(chunk.weight(i)));
                System.arraycopy(row, 0, rows.values(), start, width);
            }
        }
        return new Moments(rows.rows(), weight, anchor, Blocks.row(offset), rows);
    }

    /** The JIT vectorises a loop only if all its arrays have the same index. */
    private static void addShifted(double[] row, double[] anchor, double share, double[] offset) {
        for (int j = 0; j < row.length; j++) {
            offset[j] += share * (row[j] - anchor[j]);
        }
    }

    private static void centre(double[] row, double[] anchor, double[] offset, double root) {
        for (int j = 0; j < row.length; j++) {
            row[j] = root * ((row[j] - anchor[j]) - offset[j]);
        }
    }
}
