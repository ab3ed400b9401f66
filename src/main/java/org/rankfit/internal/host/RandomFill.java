package org.rankfit.internal.host;

import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.RandomStream;

/** Fills one item at a time from its trial's stream. It belongs to one thread. */
public final class RandomFill {
    private static final int BLOCKS = 128;
    private static final int NUMBERS = 4 * BLOCKS;

    /** Writes the 4 · blocks normals that start at a block. It may write on, up to {@link #NUMBERS} in all. */
    public interface Normals {
        void generate(RandomStream stream, long trial, long firstBlock, int blocks, double[] out);
    }

    private final Philox philox = new Philox();
    private final Normals normals;
    private final double[] numbers = new double[NUMBERS];

    public RandomFill() {
        normals = philox::normals;
    }

    public RandomFill(Normals normals) {
        this.normals = normals;
    }

    void draw(Distribution distribution, RandomStream stream, long trial, long first, HostBuffer out, int item) {
        for (int done = 0; done < out.size(); done += NUMBERS) {
            int count = Math.min(NUMBERS, out.size() - done);
            switch (distribution) {
                case NORMAL -> normals.generate(stream, trial, (first + done) / 4, (count + 3) / 4, numbers);
                case UNIFORM -> philox.uniforms(stream, trial, (first + done) / 4, (count + 3) / 4, numbers);
            }
            out.write(item, done, numbers, 0, count);
        }
    }

    /** Writes the diagonal and what lies above it. */
    void bartlett(RandomStream stream, long trial, long degrees, HostBuffer out, int item) {
        int size = out.columns();
        long total = (long) out.rows() * (2L * size - out.rows() - 1) / 2;
        long used = 0;
        for (int i = 0; i < out.rows(); i++) {
            out.set(item, i * size + i, Math.sqrt(philox.chiSquare(stream, trial, i, degrees - i)));
            for (int j = i + 1; j < size; ) {
                int from = (int) (used % NUMBERS);
                if (from == 0) {
                    normals.generate(stream, trial, used / 4, (int) Math.min(BLOCKS, (total - used + 3) / 4), numbers);
                }
                int count = Math.min(size - j, NUMBERS - from);
                out.write(item, i * size + j, numbers, from, count);
                j += count;
                used += count;
            }
        }
    }
}
