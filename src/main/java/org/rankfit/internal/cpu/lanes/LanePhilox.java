package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.J;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.RANGE;
import static org.rankfit.internal.cpu.lanes.Lanes.at;
import static org.rankfit.internal.host.Philox.KEY_STEP_0;
import static org.rankfit.internal.host.Philox.KEY_STEP_1;
import static org.rankfit.internal.host.Philox.MULTIPLIER_0;
import static org.rankfit.internal.host.Philox.MULTIPLIER_1;
import static org.rankfit.internal.host.Philox.ROUNDS;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import org.rankfit.internal.host.Philox;
import org.rankfit.internal.seam.RandomStream;

/**
 * Philox4x32-10 on a block of each lane at once. It belongs to one thread.
 *
 * <p>The Vector API has no widening multiplication. So a word w that will be multiplied is kept as the double
 * {@link #BASE} + w, whose low bits are w itself: one fused multiply-add then gives the product's high word in the same
 * form, and a multiplication of ints gives the low one.
 */
final class LanePhilox {
    /** The most blocks of each lane in one call. */
    static final int BLOCKS = 32;

    /** Doubles from here on are whole numbers. It is even, so the one tie, at w = 0, rounds to it. */
    private static final double BASE = 0x1.8p52;

    private static final long BASE_BITS = Double.doubleToRawLongBits(BASE);
    private static final long LOW_WORD = 0xFFFF_FFFFL;
    private static final double SCALE_0 = (double) (MULTIPLIER_0 & LOW_WORD) * 0x1p-32;
    private static final double SCALE_1 = (double) (MULTIPLIER_1 & LOW_WORD) * 0x1p-32;

    /** Each lane's trial. */
    final long[] trials = new long[L];

    /** Each lane's first block. */
    final long[] firstBlocks = new long[L];

    /** Entry 2b holds w₀ ≪ 32 | w₁ of block b, and entry 2b + 1 holds w₂ ≪ 32 | w₃. */
    final long[] bits = new long[at(2 * BLOCKS)];

    /** The four words of each block. */
    private final long[] words = new long[at(4 * BLOCKS)];

    /** Both keys of each round, in every lane. Held in registers, they would push a value onto the stack that every block waits for. */
    private final long[] keys = new long[at(2 * ROUNDS)];

    private long keyed;
    private boolean hasKeys;

    /** Fills {@link #bits} with {@code blocks} blocks of each lane, {@code stride} apart. */
    void generate(RandomStream stream, int blocks, int stride) {
        int end = at(4 * blocks);
        setCounters((long) Philox.counterHigh(stream, 0) << 32, stride, end);
        setKeys(stream.key());
        // Two rounds at a time over all blocks, so that no multiplication waits long for the one before.
        for (int round = 0; round < ROUNDS; round += 2) {
            twoRounds(words, end, keys, at(2 * round));
        }
        pack(end);
    }

    private void setKeys(long key) {
        for (int round = 0; round < ROUNDS && !(hasKeys && key == keyed); round++) {
            Arrays.fill(keys, at(2 * round), at(2 * round + 1), ((int) key + round * KEY_STEP_0) & LOW_WORD);
            Arrays.fill(
                    keys, at(2 * round + 1), at(2 * round + 2), ((int) (key >>> 32) + round * KEY_STEP_1) & LOW_WORD);
        }
        keyed = key;
        hasKeys = true;
    }

    private void setCounters(long streamBits, long stride, int end) {
        LongVector trial = LongVector.fromArray(J, trials, 0);
        LongVector trialLow = trial.and(LOW_WORD).or(BASE_BITS);
        LongVector trialHigh = trial.lanewise(LSHR, 32);
        LongVector block = LongVector.fromArray(J, firstBlocks, 0).or(streamBits);
        for (int k = at(0); k < (end & RANGE); k += 4 * L) {
            block.and(LOW_WORD).or(BASE_BITS).intoArray(words, k);
            block.lanewise(LSHR, 32).intoArray(words, k + L);
            trialLow.intoArray(words, k + 2 * L);
            trialHigh.intoArray(words, k + 3 * L);
            block = block.add(stride);
        }
    }

    private static void twoRounds(long[] words, int end, long[] keys, int first) {
        DoubleVector scale0 = broadcast(D, SCALE_0);
        DoubleVector scale1 = broadcast(D, SCALE_1);
        // Exact. The half turns rounding to the nearest into rounding down.
        DoubleVector offset0 = broadcast(D, BASE - BASE * SCALE_0 - 0.5);
        DoubleVector offset1 = broadcast(D, BASE - BASE * SCALE_1 - 0.5);
        IntVector multiplier0 = LongVector.broadcast(J, MULTIPLIER_0 & LOW_WORD).reinterpretAsInts();
        IntVector multiplier1 = LongVector.broadcast(J, MULTIPLIER_1 & LOW_WORD).reinterpretAsInts();
        int key = first & RANGE;
        for (int k = at(0); k < (end & RANGE); k += 4 * L) {
            LongVector a0 = LongVector.fromArray(J, words, k);
            LongVector a2 = LongVector.fromArray(J, words, k + 2 * L);
            LongVector b0 = a2.reinterpretAsDoubles()
                    .fma(scale1, offset1)
                    .reinterpretAsLongs()
                    .lanewise(
                            XOR,
                            LongVector.fromArray(J, keys, key).lanewise(XOR, LongVector.fromArray(J, words, k + L)));
            LongVector b1 = a2.reinterpretAsInts().mul(multiplier1).reinterpretAsLongs();
            LongVector b2 = a0.reinterpretAsDoubles()
                    .fma(scale0, offset0)
                    .reinterpretAsLongs()
                    .lanewise(
                            XOR,
                            LongVector.fromArray(J, keys, key + L)
                                    .lanewise(XOR, LongVector.fromArray(J, words, k + 3 * L)));
            LongVector b3 = a0.reinterpretAsInts().mul(multiplier0).reinterpretAsLongs();
            b2.reinterpretAsDoubles()
                    .fma(scale1, offset1)
                    .reinterpretAsLongs()
                    .lanewise(XOR, b1.lanewise(XOR, LongVector.fromArray(J, keys, key + 2 * L)))
                    .intoArray(words, k);
            b2.reinterpretAsInts().mul(multiplier1).reinterpretAsLongs().intoArray(words, k + L);
            b0.reinterpretAsDoubles()
                    .fma(scale0, offset0)
                    .reinterpretAsLongs()
                    .lanewise(XOR, b3.lanewise(XOR, LongVector.fromArray(J, keys, key + 3 * L)))
                    .intoArray(words, k + 2 * L);
            b0.reinterpretAsInts().mul(multiplier0).reinterpretAsLongs().intoArray(words, k + 3 * L);
        }
    }

    private void pack(int end) {
        for (int k = at(0), to = at(0); k < (end & RANGE); k += 2 * L, to += L) {
            LongVector.fromArray(J, words, k)
                    .lanewise(LSHL, 32)
                    .or(LongVector.fromArray(J, words, k + L))
                    .intoArray(bits, to);
        }
    }
}
