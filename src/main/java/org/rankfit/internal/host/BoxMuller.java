package org.rankfit.internal.host;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Two normals from two words, as {@link org.rankfit.internal.seam.RandomStream} defines them. The logarithm and the angle
 * each go from the nearest entry of a table by a short series, which is as accurate as Math's functions and faster.
 */
final class BoxMuller {
    private static final int POINTS = 256;

    /** At the middle of each of 256 equal arcs. */
    private static final double[] COSINES = table(k -> StrictMath.cos(Math.PI * (2 * k + 1) / POINTS));

    private static final double[] SINES = table(k -> StrictMath.sin(Math.PI * (2 * k + 1) / POINTS));

    /** At the ends of 256 equal steps from ½ to 1. The last is exact, so a number near 1 keeps its digits. */
    private static final double[] LOGARITHMS = table(k -> StrictMath.log(stepEnd(k)));

    private static final double[] RECIPROCALS = table(k -> 1 / stepEnd(k));
    private static final double LOG_2 = StrictMath.log(2);

    private BoxMuller() {}

    static void pair(int first, int second, double[] out, int to) {
        double radius = Math.sqrt(-2 * logOfUniform(Integer.toUnsignedLong(first) << 8 | second >>> 24));
        int arc = second >>> 16 & (POINTS - 1);
        double x = ((second & 0xFFFF) - 32767.5) * (2 * Math.PI * 0x1p-24);
        double x2 = x * x;
        double sine = radius * (x + x * x2 * (-1.0 / 6 + x2 * (1.0 / 120)));
        double cosine = radius + radius * x2 * (-0.5 + x2 * (1.0 / 24 - x2 * (1.0 / 720)));
        out[to] = COSINES[arc] * cosine - SINES[arc] * sine;
        out[to + 1] = SINES[arc] * cosine + COSINES[arc] * sine;
    }

    /** log((bits + ½) / 2⁴⁰). */
    private static double logOfUniform(long bits) {
        int halvings = Long.numberOfLeadingZeros(2 * bits + 1) - 23;
        long mantissa = (2 * bits + 1) << halvings;
        int step = (int) (mantissa >>> 32) & (POINTS - 1);
        double r = (double) ((mantissa & 0xFFFF_FFFFL) - (1L << 32)) * 0x1p-41 * RECIPROCALS[step];
        double r2 = r * r;
        double series = r + r2 * ((-0.5 + r * (1.0 / 3)) + r2 * ((-0.25 + r * 0.2) + r2 * (-1.0 / 6 + r * (1.0 / 7))));
        return LOGARITHMS[step] - halvings * LOG_2 + series;
    }

    private static double stepEnd(int step) {
        return (POINTS + step + 1.0) / (2 * POINTS);
    }

    private static double[] table(IntToDoubleFunction entry) {
        double[] values = new double[POINTS];
        Arrays.setAll(values, entry);
        return values;
    }
}
