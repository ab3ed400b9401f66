package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.rankfit.internal.cpu.lanes.LanePhilox.BLOCKS;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.J;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.TWO_TO_52;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import org.rankfit.internal.host.Philox;
import org.rankfit.internal.seam.RandomStream;

/** The Box–Muller transform of {@link RandomStream}, with series in place of log, sin and cos. It belongs to one thread. */
final class LaneNormals {
    private final LanePhilox philox = new LanePhilox();
    private final Philox scalar = new Philox();
    private final double[] logarithms = Lanes.array(2 * BLOCKS);
    private final double[] spare = Lanes.array(4 * BLOCKS);

    /** Writes {@code count} entries at index {@code to}, each lane from its own trial. */
    void forGroup(RandomStream stream, double[] trials, long firstBlock, int count, double[] out, int to) {
        setTrials(trials);
        for (int done = 0; done < count; done += 4 * BLOCKS) {
            int length = Math.min(4 * BLOCKS, count - done);
            Arrays.fill(philox.firstBlocks, firstBlock + done / 4);
            if (length % 4 == 0) {
                generate(stream, length / 4, 1, out, to + done * L);
            } else {
                generate(stream, length / 4 + 1, 1, spare, at(0));
                System.arraycopy(spare, at(0), out, to + done * L, length * L);
            }
        }
    }

    /** The lanes share out one trial's blocks. */
    void forOneTrial(RandomStream stream, long trial, long firstBlock, int blocks, double[] out) {
        Arrays.fill(philox.trials, trial);
        for (int done = 0; done < blocks; done += BLOCKS * L) {
            int share = Math.min(BLOCKS, (blocks - done - 1) / L + 1);
            for (int lane = 0; lane < L; lane++) {
                philox.firstBlocks[lane] = firstBlock + done + (long) lane * share;
            }
            generate(stream, share, 1, spare, at(0));
            for (int lane = 0, to = 4 * done; lane < L; lane++) {
                for (int i = 0; i < 4 * share; i++) {
                    out[to++] = spare[at(i) + lane];
                }
            }
        }
    }

    /** Writes χ² numbers 0 … count − 1. First attempts are drawn together, and the few that fail go on alone. */
    void chiSquares(RandomStream stream, double[] trials, long degrees, int count, double[] out, int to) {
        setTrials(trials);
        for (int done = 0; done < count; done += BLOCKS) {
            int length = Math.min(BLOCKS, count - done);
            Arrays.fill(philox.firstBlocks, Philox.chiSquareBlock(done));
            generate(stream, length, RandomStream.CHI_SQUARE_ATTEMPTS, spare, at(0));
            for (int i = 0; i < length; i++) {
                long freedom = degrees - done - i;
                for (int lane = 0; lane < L; lane++) {
                    int word = (int) (philox.bits[at(2 * i + 1) + lane] >>> 32);
                    double value = Philox.tryChiSquare(spare[at(4 * i) + lane], word, freedom);
                    out[to + (done + i) * L + lane] =
                            value >= 0 ? value : scalar.chiSquare(stream, philox.trials[lane], done + i, freedom);
                }
            }
        }
    }

    private void setTrials(double[] trials) {
        for (int lane = 0; lane < L; lane++) {
            philox.trials[lane] = (long) trials[at(0) + lane];
        }
    }

    /** In short passes, as the processor overlaps the iterations of a short loop better than those of a long one. */
    private void generate(RandomStream stream, int blocks, int stride, double[] out, int to) {
        int end = at(2 * blocks);
        philox.generate(stream, blocks, stride);
        uniforms(philox.bits, logarithms, end);
        Logarithm.ofNormalNumbers(logarithms, logarithms, end);
        turn(philox.bits, logarithms, end, out, to);
    }

    private static void uniforms(long[] bits, double[] out, int end) {
        for (int i = at(0); i < end; i += L) {
            LongVector.fromArray(J, bits, i)
                    .lanewise(LSHR, 24)
                    .or(TWO_TO_52)
                    .reinterpretAsDoubles()
                    .sub(0x1p52 - 0.5)
                    .mul(0x1p-40)
                    .intoArray(out, i);
        }
    }

    /**
     * The angle's top bit flips both signs, and the rest is π/2 + 2x with |x| &lt; π/4. Then cos θ = −2 sin x cos x and
     * sin θ = 1 − 2 sin² x, from Taylor's series.
     */
    private static void turn(long[] bits, double[] logarithms, int end, double[] out, int to) {
        for (int i = at(0); i < end; i += L, to += 2 * L) {
            LongVector word = LongVector.fromArray(J, bits, i);
            DoubleVector x = word.and(0x7F_FFFFL)
                    .or(TWO_TO_52)
                    .reinterpretAsDoubles()
                    .sub(0x1p52 + 0x1p22)
                    .fma(Math.PI * 0x1p-24, Math.PI * 0x1p-25);
            LongVector sign = word.lanewise(LSHL, 40).and(Long.MIN_VALUE);
            DoubleVector radius = fromArray(D, logarithms, i)
                    .mul(-2.0)
                    .sqrt()
                    .reinterpretAsLongs()
                    .lanewise(XOR, sign)
                    .reinterpretAsDoubles();
            DoubleVector x2 = x.mul(x);
            DoubleVector sine = x2.fma(-1 / 1307674368000.0, 1 / 6227020800.0)
                    .fma(x2, broadcast(D, -1 / 39916800.0))
                    .fma(x2, broadcast(D, 1 / 362880.0))
                    .fma(x2, broadcast(D, -1 / 5040.0))
                    .fma(x2, broadcast(D, 1 / 120.0))
                    .fma(x2, broadcast(D, -1 / 6.0))
                    .fma(x2.mul(x), x);
            DoubleVector cosine = sine.neg().fma(sine, broadcast(D, 1.0)).sqrt();
            DoubleVector scaled = sine.mul(radius.mul(-2.0));
            scaled.mul(cosine).intoArray(out, to);
            scaled.fma(sine, radius).intoArray(out, to + L);
        }
    }
}
