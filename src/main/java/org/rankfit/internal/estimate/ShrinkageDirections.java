package org.rankfit.internal.estimate;

import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;

/**
 * The k leading directions in the space of targets: the right singular vectors v_j of diag(√f) W. An item with fewer
 * than k has zeros in their place.
 */
final class ShrinkageDirections {
    /** An entry c keeps at least the share 1 − this · σ²/c², so none moves by more than 4σ, whatever the prior says. */
    private static final double ENTRY_LIMIT = 16;

    private final Batch projected;
    private final Batch rowWeights;
    private final Batch vectors;
    private final Batch values;
    private final Batch columns;
    private final Batch squares;

    /**
     * What the strong directions leave of W.
     *
     * @param part q × dy
     * @param count how many directions it spans, at least 1
     * @param squares each row's mean square over those directions
     * @param freedom each row's degrees of freedom. The strong directions absorb the noise of the rows in which they
     *     are large; a fit that expected noise there would take its absence for proof that there is no signal
     */
    record Remainder(Batch part, Batch count, Batch squares, Batch freedom) {}

    /** From W, the column f, and the vectors with their column of singular values, which may be longer. */
    ShrinkageDirections(Batch projected, Batch rowWeights, Batch vectors, Batch values) {
        this.projected = projected;
        this.rowWeights = rowWeights;
        this.vectors = vectors;
        this.values = values.block(0, 0, vectors.columns(), 1).transpose();
        columns = projected.dot(vectors);
        squares = columns.square();
    }

    /** √Σf + √(dy − j): how large noise of unit variance makes singular value j, counted from 0. */
    static Batch noiseEdge(Batch rowWeights, int targets, Batch positions) {
        return rowWeights.sum().sqrt().plus(positions.times(-1).plus(targets).sqrt());
    }

    /** The row 0, 1, … k − 1. */
    Batch positions() {
        return values.workspace().range(values.columns()).transpose();
    }

    /** The squared entries of the columns c_j = W v_j, q × k. */
    Batch squares() {
        return squares;
    }

    /** v_jᵀ S v_j, 1 × k. */
    Batch residuals(Batch scatter) {
        return scatter.dot(vectors).times(vectors).reduceColumns(Reduction.SUM).max(0);
    }

    /** The condition that an item has direction j at all, 1 × k. */
    Batch present() {
        return values.above(0);
    }

    /** The condition that direction j stands out from noise of this standard deviation, 1 × k. */
    Batch strongerThan(Batch deviation) {
        return values.above(deviation.times(noiseEdge(rowWeights, projected.columns(), positions())));
    }

    /** The ridge filter of each strong direction, less the share of its singular value that the weaker ones lent it. */
    Batch filter(Batch ridge, Batch variance, Batch strong) {
        return values.workspace().keeping(() -> {
            Batch weaker = positions().times(-1).plus(projected.columns() - 1);
            Batch own = variance.times(weaker).over(values.square()).times(-1).plus(1);
            Batch least = variance.times(-ENTRY_LIMIT).over(squares).plus(1);
            return ridge.times(own).max(least).where(strong);
        });
    }

    /** Σ_j (filter_j ∘ c_j) v_jᵀ, q × dy. */
    Batch combine(Batch filter) {
        return filter.times(columns).dotTranspose(vectors);
    }

    Remainder remainder(Batch strong) {
        Batch part = projected.minus(combine(strong));
        Batch count = strong.sum().times(-1).plus(projected.columns()).max(1);
        Batch leverage = rowWeights.times(
                squares.dotTranspose(values.square().reciprocal().where(strong)));
        return new Remainder(
                part,
                count,
                part.reduceRows(Reduction.SUM_OF_SQUARES).over(count),
                leverage.times(-1).plus(1).max(0));
    }
}
