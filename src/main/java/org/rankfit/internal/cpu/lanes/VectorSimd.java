package org.rankfit.internal.cpu.lanes;

import org.rankfit.internal.base.Threads;
import org.rankfit.internal.cpu.Simd;
import org.rankfit.internal.host.RandomFill;
import org.rankfit.internal.seam.Kernels;

/** The entry to this package. */
public final class VectorSimd implements Simd {
    private final int lanes = Lanes.L;

    @Override
    public int lanes() {
        return lanes;
    }

    @Override
    public Kernels open(Threads threads, int items) {
        return new LaneKernels(threads, items);
    }

    @Override
    public RandomFill.Normals normals() {
        return new LaneNormals()::forOneTrial;
    }
}
