package org.rankfit.internal.simulate;

import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.RandomStream;

/** The laws of the noise, each with mean 0 and variance 1. */
public enum Noise {
    GAUSSIAN,
    UNIFORM,
    RADEMACHER;

    Batch draw(RandomStream stream, Batch trials, long firstRow, int rows, int columns) {
        Distribution source = this == GAUSSIAN ? Distribution.NORMAL : Distribution.UNIFORM;
        Batch drawn = trials.workspace().draw(source, stream, trials, firstRow * columns, rows, columns);
        return switch (this) {
            case GAUSSIAN -> drawn;
            case UNIFORM -> drawn.plus(-0.5).times(Math.sqrt(12));
            case RADEMACHER -> drawn.above(0.5).times(2).plus(-1);
        };
    }
}
