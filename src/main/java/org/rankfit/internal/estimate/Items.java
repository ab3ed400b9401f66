package org.rankfit.internal.estimate;

import java.util.Arrays;
import org.rankfit.internal.seam.Batch;

/** Reads a condition back from the device, to skip a step that no item needs. No result may depend on the skipping. */
final class Items {
    private Items() {}

    /** Whether the 1 × 1 condition holds for some item that has not failed. */
    static boolean any(Batch condition) {
        return Arrays.stream(condition.downloadScalars()).anyMatch(value -> value > 0);
    }
}
