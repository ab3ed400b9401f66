package org.rankfit.internal.cpu;

import org.rankfit.internal.base.Threads;
import org.rankfit.internal.host.RandomFill;
import org.rankfit.internal.seam.Kernels;

/** What the {@code lanes} package offers. It is loaded by name, as it links only where the Vector API is present. */
public interface Simd {
    /** How many items one instruction works on. */
    int lanes();

    Kernels open(Threads threads, int items);

    /** A generator for one item at a time, for the calling thread. */
    RandomFill.Normals normals();
}
