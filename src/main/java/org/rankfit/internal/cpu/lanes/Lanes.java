package org.rankfit.internal.cpu.lanes;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.rankfit.internal.host.HostBuffer;

/**
 * The vector width, and where an entry lies in a group's array.
 *
 * <p>No method in this package takes or returns a vector. If the JIT declined to inline one, it would allocate every
 * vector on the heap, and so the kernels spell out their loads and stores.
 */
final class Lanes {
    /** The property rankfit.lanes lets tests run the widths of other processors. */
    static final int L = Integer.getInteger("rankfit.lanes", Math.min(8, DoubleVector.SPECIES_PREFERRED.length()));

    static final VectorSpecies<Double> D = VectorSpecies.of(double.class, VectorShape.forBitSize(L * Double.SIZE));

    static final VectorSpecies<Long> J = D.withLanes(long.class);

    /** With these exponent bits, a small integer in the mantissa reads as 2⁵² plus that integer. */
    static final long TWO_TO_52 = Double.doubleToRawLongBits(0x1p52);

    /** Changes no index. It shows the JIT that sums of indices cannot overflow, so that it folds them into addresses. */
    static final int RANGE = HostBuffer.MAX_LANE_INDEX;

    private Lanes() {}

    static int at(int entry) {
        return HostBuffer.LANE_ORIGIN + entry * L;
    }

    /** An array laid out like a group. */
    static double[] array(int entries) {
        return new double[at(entries)];
    }
}
