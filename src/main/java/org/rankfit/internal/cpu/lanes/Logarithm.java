package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.TWO_TO_52;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;

/**
 * The natural logarithm, to a few roundings. The Vector API's own is scalar on many processors, and changes its last
 * bit once the JIT has compiled it, so that a run could not be repeated exactly.
 */
final class Logarithm {
    private static final long ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));
    private static final long ONE = Double.doubleToRawLongBits(1);
    private static final long MANTISSA = (1L << 52) - 1;
    private static final double LOG_2 = Math.log(2);

    private Logarithm() {}

    static void of(double[] a, double[] out, int end) {
        ofNormalNumbers(a, out, end);
        for (int i = at(0); i < end; i++) {
            if (!(a[i] >= Double.MIN_NORMAL && a[i] <= Double.MAX_VALUE)) {
                out[i] = Math.log(a[i]);
            }
        }
    }

    /** With x = 2^k (1 + s)/(1 − s) and |s| ≤ 0.172, log x = k log 2 + 2 (s + s³/3 + …), summed as two chains in s⁴. */
    static void ofNormalNumbers(double[] a, double[] out, int end) {
        for (int i = at(0); i < end; i += L) {
            LongVector centred = fromArray(D, a, i).reinterpretAsLongs().add(ONE - ROOT_HALF);
            DoubleVector mantissa = centred.and(MANTISSA).add(ROOT_HALF).reinterpretAsDoubles();
            DoubleVector k = centred.lanewise(LSHR, 52)
                    .or(TWO_TO_52)
                    .reinterpretAsDoubles()
                    .sub(0x1p52 + 1023);
            DoubleVector s = mantissa.sub(1.0).div(mantissa.add(1.0));
            DoubleVector s2 = s.mul(s);
            DoubleVector s4 = s2.mul(s2);
            DoubleVector even = s4.fma(2.0 / 17, 2.0 / 13)
                    .fma(s4, broadcast(D, 2.0 / 9))
                    .fma(s4, broadcast(D, 2.0 / 5))
                    .fma(s4, broadcast(D, 2.0));
            DoubleVector odd = s4.fma(2.0 / 19, 2.0 / 15)
                    .fma(s4, broadcast(D, 2.0 / 11))
                    .fma(s4, broadcast(D, 2.0 / 7))
                    .fma(s4, broadcast(D, 2.0 / 3));
            odd.fma(s2, even).fma(s, k.mul(LOG_2)).intoArray(out, i);
        }
    }
}
