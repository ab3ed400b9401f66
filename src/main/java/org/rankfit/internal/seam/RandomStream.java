package org.rankfit.internal.seam;

/**
 * Names a sequence of random numbers for every trial. All backends derive the same numbers from it, to rounding.
 *
 * <p>Block b of trial t is Philox4x32-10 with the key (low, high half of {@code key}) and the counter (low half of b,
 * high half of b | id ≪ 24, low half of t, high half of t). Its words w₀ … w₃ give numbers 4b … 4b + 3:
 *
 * <ul>
 *   <li>uniform: (w + ½) / 2³².
 *   <li>normal, by Box–Muller on (w₀, w₁) and then (w₂, w₃): u = (w₀·2⁸ + ⌊w₁/2²⁴⌋ + ½) / 2⁴⁰, θ = 2π (w₁ mod 2²⁴ + ½) /
 *       2²⁴, and the pair is √(−2 log u) (cos θ, sin θ). The tails reach 7.5 standard deviations.
 *   <li>χ² number i, by Marsaglia and Tsang (2000): attempt a reads block {@link #CHI_SQUARE_BLOCKS} + 64 i + a. Its first
 *       normal is the proposal and uniform w₂ accepts it. With one degree of freedom it is that normal's square.
 * </ul>
 *
 * @param id tells a trial's streams apart; from 0 to 255
 */
public record RandomStream(long key, int id) {
    public static final long CHI_SQUARE_BLOCKS = 1L << 55;
    public static final int CHI_SQUARE_ATTEMPTS = 64;

    public RandomStream {
        if (id < 0 || id > 255) {
            throw new IllegalArgumentException("id must be from 0 to 255, but was " + id);
        }
    }
}
