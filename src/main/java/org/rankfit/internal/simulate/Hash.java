package org.rankfit.internal.simulate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;

/** A 64-bit hash of values that is the same in every JVM and release: random streams and saved sweeps depend on it. */
public final class Hash {
    private Hash() {}

    /** Takes numbers, matrices, lists of values and null. Anything else counts by its text. */
    public static long of(@Nullable Object... values) {
        long hash = 0;
        for (Object value : values) {
            hash = add(hash, value);
        }
        return hash;
    }

    private static long add(long start, @Nullable Object value) {
        long hash = start;
        if (value instanceof Double real) {
            return mix(hash, bits(real));
        } else if (value instanceof Number whole) {
            return mix(hash, whole.longValue());
        } else if (value instanceof Dense matrix) {
            for (double entry : matrix.values()) {
                hash = mix(hash, bits(entry));
            }
            return mix(hash, matrix.columns());
        } else if (value instanceof Iterable<?> items) {
            for (Object item : items) {
                hash = add(hash, item);
            }
            return mix(hash, -1);
        }
        String text = String.valueOf(value);
        for (int i = 0; i < text.length(); i++) {
            hash = mix(hash, text.charAt(i));
        }
        return mix(hash, text.length());
    }

    private static long bits(double value) {
        return value == 0 ? 0 : Double.doubleToLongBits(value);
    }

    /** One step of SplitMix64 (Steele, Lea and Flood, 2014). */
    private static long mix(long hash, long value) {
        long z = (hash ^ value) + 0x9E3779B97F4A7C15L;
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }
}
