package org.rankfit.internal.host;

import org.rankfit.internal.seam.RandomStream;

/**
 * Philox4x32-10 and the transforms that {@link RandomStream} defines, one block at a time. It belongs to one thread.
 *
 * @see <a href="https://doi.org/10.1145/2063384.2063405">Salmon, Moraes, Dror and Shaw (2011)</a>
 */
public final class Philox {
    public static final int ROUNDS = 10;
    public static final int MULTIPLIER_0 = 0xD2511F53;
    public static final int MULTIPLIER_1 = 0xCD9E8D57;
    public static final int KEY_STEP_0 = 0x9E3779B9;
    public static final int KEY_STEP_1 = 0xBB67AE85;

    private final int[] words = new int[4];
    private final double[] pair = new double[2];

    /** The four words of a block, in an array that the next call overwrites. */
    public int[] block(RandomStream stream, long trial, long block) {
        int c0 = (int) block;
        int c1 = counterHigh(stream, block);
        int c2 = (int) trial;
        int c3 = (int) (trial >>> 32);
        int k0 = (int) stream.key();
        int k1 = (int) (stream.key() >>> 32);
        for (int round = 0; round < ROUNDS; round++) {
            long p0 = Integer.toUnsignedLong(MULTIPLIER_0) * Integer.toUnsignedLong(c0);
            long p1 = Integer.toUnsignedLong(MULTIPLIER_1) * Integer.toUnsignedLong(c2);
            c0 = (int) (p1 >>> 32) ^ c1 ^ k0;
            c1 = (int) p1;
            c2 = (int) (p0 >>> 32) ^ c3 ^ k1;
            c3 = (int) p0;
            k0 += KEY_STEP_0;
            k1 += KEY_STEP_1;
        }
        words[0] = c0;
        words[1] = c1;
        words[2] = c2;
        words[3] = c3;
        return words;
    }

    public static int counterHigh(RandomStream stream, long block) {
        return (int) (block >>> 32) | stream.id() << 24;
    }

    /** Writes the 4 · blocks normals that start at {@code firstBlock}. */
    public void normals(RandomStream stream, long trial, long firstBlock, int blocks, double[] out) {
        for (int b = 0; b < blocks; b++) {
            int[] w = block(stream, trial, firstBlock + b);
            BoxMuller.pair(w[0], w[1], out, 4 * b);
            BoxMuller.pair(w[2], w[3], out, 4 * b + 2);
        }
    }

    /** Writes the 4 · blocks uniforms that start at {@code firstBlock}. */
    public void uniforms(RandomStream stream, long trial, long firstBlock, int blocks, double[] out) {
        for (int b = 0; b < blocks; b++) {
            int[] w = block(stream, trial, firstBlock + b);
            for (int i = 0; i < 4; i++) {
                out[4 * b + i] = uniform(w[i]);
            }
        }
    }

    public double chiSquare(RandomStream stream, long trial, int index, long degrees) {
        for (int attempt = 0; attempt < RandomStream.CHI_SQUARE_ATTEMPTS; attempt++) {
            int[] w = block(stream, trial, chiSquareBlock(index) + attempt);
            BoxMuller.pair(w[0], w[1], pair, 0);
            double value = tryChiSquare(pair[0], w[2], degrees);
            if (value >= 0) {
                return value;
            }
        }
        return Double.NaN; // Each attempt succeeds with probability above 0.95.
    }

    /** The block of the first attempt. */
    public static long chiSquareBlock(int index) {
        return RandomStream.CHI_SQUARE_BLOCKS + (long) index * RandomStream.CHI_SQUARE_ATTEMPTS;
    }

    /** One attempt from a normal z and the word that judges it; −1 if it is rejected. */
    public static double tryChiSquare(double z, int word, long degrees) {
        if (degrees == 1) {
            return z * z;
        }
        double d = (double) degrees / 2 - 1.0 / 3;
        double root = 1 + z / Math.sqrt(9 * d);
        double v = root * root * root;
        double u = uniform(word);
        boolean accepted =
                v > 0 && (u < 1 - 0.0331 * (z * z) * (z * z) || Math.log(u) < z * z / 2 + d * (1 - v + Math.log(v)));
        return accepted ? 2 * d * v : -1;
    }

    private static double uniform(int word) {
        return ((double) Integer.toUnsignedLong(word) + 0.5) * 0x1p-32;
    }
}
