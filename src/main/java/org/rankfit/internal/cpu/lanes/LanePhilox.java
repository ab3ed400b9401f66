package org.rankfit.internal.cpu.lanes;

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

import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;
import org.rankfit.internal.host.Philox;
import org.rankfit.internal.seam.RandomStream;

/**
 * Philox4x32-10 on two blocks of each lane at once, as a lane of doubles is two of ints wide. It belongs to one thread.
 */
final class LanePhilox {
    /** The most blocks of each lane in one call; even. */
    static final int BLOCKS = 32;

    private static final VectorSpecies<Integer> I = D.withLanes(int.class);
    private static final int HALF = 0xFFFF;
    private static final long LOW_WORD = 0xFFFF_FFFFL;

    /** Each lane's trial. */
    final long[] trials = new long[L];

    /** Each lane's first block. */
    final long[] firstBlocks = new long[L];

    /** Entry 2b holds w₀ ≪ 32 | w₁ of block b, and entry 2b + 1 holds w₂ ≪ 32 | w₃. */
    final long[] bits = new long[at(2 * BLOCKS)];

    /** For each pair of blocks, four vectors: the counter, and then the output. */
    private final int[] words = new int[2 * at(2 * BLOCKS)];

    /** Fills {@link #bits} with {@code blocks} blocks of each lane, {@code stride} apart. */
    void generate(RandomStream stream, int blocks, int stride) {
        int end = 2 * at(2 * (blocks + blocks % 2));
        setCounters((long) Philox.counterHigh(stream, 0) << 32, stride, end);
        // A round at a time over all blocks, so that no multiplication waits for the one before.
        for (int round = 0; round < ROUNDS; round++) {
            int key0 = (int) stream.key() + round * KEY_STEP_0;
            int key1 = (int) (stream.key() >>> 32) + round * KEY_STEP_1;
            round(words, end, key0, key1);
        }
        pack(end);
    }

    private void setCounters(long streamBits, long stride, int end) {
        LongVector trial = LongVector.fromArray(J, trials, 0);
        IntVector trialLow = trial.and(LOW_WORD).or(trial.lanewise(LSHL, 32)).reinterpretAsInts();
        IntVector trialHigh = trial.lanewise(LSHR, 32).or(trial.and(~LOW_WORD)).reinterpretAsInts();
        LongVector even = LongVector.fromArray(J, firstBlocks, 0).or(streamBits);
        for (int k = 2 * at(0); k < end; k += 8 * L) {
            LongVector odd = even.add(stride);
            even.and(LOW_WORD).or(odd.lanewise(LSHL, 32)).reinterpretAsInts().intoArray(words, k);
            even.lanewise(LSHR, 32).or(odd.and(~LOW_WORD)).reinterpretAsInts().intoArray(words, k + 2 * L);
            trialLow.intoArray(words, k + 4 * L);
            trialHigh.intoArray(words, k + 6 * L);
            even = odd.add(stride);
        }
    }

    /** The Vector API has no widening multiplication, so a product's high word is put together from 16-bit halves. */
    private static void round(int[] words, int end, int key0, int key1) {
        for (int k = 2 * at(0); k < (end & RANGE); k += 8 * L) {
            IntVector c0 = IntVector.fromArray(I, words, k);
            IntVector low0 = c0.and(HALF);
            IntVector high0 = c0.lanewise(LSHR, 16);
            // The halves of this multiplier add up to less than 2¹⁶, so its middle terms cannot overflow.
            IntVector middle0 = low0.mul(MULTIPLIER_0 & HALF)
                    .lanewise(LSHR, 16)
                    .add(high0.mul(MULTIPLIER_0 & HALF))
                    .add(low0.mul(MULTIPLIER_0 >>> 16));
            IntVector product0 = high0.mul(MULTIPLIER_0 >>> 16).add(middle0.lanewise(LSHR, 16));

            IntVector c2 = IntVector.fromArray(I, words, k + 4 * L);
            IntVector low2 = c2.and(HALF);
            IntVector high2 = c2.lanewise(LSHR, 16);
            IntVector middle2 = low2.mul(MULTIPLIER_1 & HALF).lanewise(LSHR, 16).add(high2.mul(MULTIPLIER_1 & HALF));
            IntVector carry2 = middle2.and(HALF).add(low2.mul(MULTIPLIER_1 >>> 16));
            IntVector product2 = high2.mul(MULTIPLIER_1 >>> 16)
                    .add(middle2.lanewise(LSHR, 16))
                    .add(carry2.lanewise(LSHR, 16));

            IntVector c1 = IntVector.fromArray(I, words, k + 2 * L);
            IntVector c3 = IntVector.fromArray(I, words, k + 6 * L);
            product2.lanewise(XOR, c1).lanewise(XOR, key0).intoArray(words, k);
            c2.mul(MULTIPLIER_1).intoArray(words, k + 2 * L);
            product0.lanewise(XOR, c3).lanewise(XOR, key1).intoArray(words, k + 4 * L);
            c0.mul(MULTIPLIER_0).intoArray(words, k + 6 * L);
        }
    }

    private void pack(int end) {
        for (int k = 2 * at(0); k < end; k += 8 * L) {
            for (int pair = 0; pair < 2; pair++) {
                LongVector first =
                        IntVector.fromArray(I, words, k + 4 * L * pair).reinterpretAsLongs();
                LongVector second =
                        IntVector.fromArray(I, words, k + 4 * L * pair + 2 * L).reinterpretAsLongs();
                first.lanewise(LSHL, 32).or(second.and(LOW_WORD)).intoArray(bits, k / 2 + pair * L);
                first.and(~LOW_WORD).or(second.lanewise(LSHR, 32)).intoArray(bits, k / 2 + (pair + 2) * L);
            }
        }
    }
}
