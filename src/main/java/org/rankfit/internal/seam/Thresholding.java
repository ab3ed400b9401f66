package org.rankfit.internal.seam;

import java.util.function.UnaryOperator;

/** Thresholds the singular values of each item at its own level, which is 1 × 1. */
public final class Thresholding {
    private Thresholding() {}

    /** Drops the values up to the level. */
    public static Batch hard(Batch a, Batch level) {
        return alongShorterSide(a, level, tall -> {
            Spectrum spectrum = Spectrum.of(tall);
            return spectrum.project(tall, spectrum.valuesAbove(level).above(0).sum());
        });
    }

    /** Takes the level off every value, down to zero. */
    public static Batch soft(Batch a, Batch level) {
        return alongShorterSide(a, level, tall -> {
            Spectrum spectrum = Spectrum.of(tall);
            Batch values = spectrum.valuesAbove(level);
            Batch kept = values.above(0);
            Batch count = kept.sum();
            Batch vectors = spectrum.rightVectors(count);
            Batch shares = values.minus(level.max(0)).over(values).where(kept);
            return tall.dot(vectors.times(
                            shares.block(0, 0, vectors.columns(), 1).transpose()))
                    .dotTranspose(vectors)
                    .plus(count.times(0));
        });
    }

    /** A tall matrix has the smaller Gram matrix. */
    private static Batch alongShorterSide(Batch a, Batch level, UnaryOperator<Batch> ofTall) {
        level.requireShape("level", 1, 1);
        return a.workspace()
                .keeping(() -> a.rows() >= a.columns()
                        ? ofTall.apply(a)
                        : ofTall.apply(a.transpose()).transpose());
    }
}
