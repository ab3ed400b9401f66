package org.rankfit.internal.estimate;

import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/**
 * The k leading directions in the space of targets: the right singular vectors v_j of diag(√f) Z, up to the last that
 * could stand out from the quietest noise. An item with fewer than k has zeros in their place.
 */
final class ShrinkageDirections {
    /** Where the pooled filter is zero, this much of t takes its place, which is its limit. */
    private static final double TIE_BREAK = 1e-6;

    private final Metrics metrics;
    private final int targets;
    private final Batch rowWeights;
    private final Batch vectors;
    private final Batch values;
    private final Batch positions;
    private final Batch columns;
    private final Batch squares;

    /** From Z, the filter of its pooled fit, the least variance that noise may have, and the floor of rounding. */
    ShrinkageDirections(Metrics metrics, Batch rotated, int targets, Batch pooled, Batch quietest, Batch floor) {
        Workspace workspace = rotated.workspace();
        this.metrics = metrics;
        this.targets = targets;
        Batch weights = pooled.plus(metrics.strengths().times(TIE_BREAK / metrics.count()));
        rowWeights = weights.over(metrics.leadingSum(weights));
        int most = Math.min(metrics.features(), rotated.columns());
        Batch allValues = workspace.filled(most, 1, 0);
        vectors = workspace.keeping(() -> {
            Spectrum spectrum = Spectrum.of(rotated.times(rowWeights.sqrt()));
            Batch places = workspace.range(most);
            Batch thresholds = noiseEdge(places).times(quietest.sqrt()).max(floor.sqrt());
            Batch found =
                    spectrum.valuesAbove(thresholds.reduce(Reduction.MIN), most).block(0, 0, most, 1);
            Batch count = places.plus(1).where(found.above(thresholds)).reduce(Reduction.MAX);
            allValues.assign(found.where(count.above(places)));
            Batch leading = spectrum.rightVectors(count);
            return leading.columns() <= most ? leading : leading.block(0, 0, leading.rows(), most);
        });
        values = allValues.block(0, 0, vectors.columns(), 1).transpose();
        positions = workspace.range(vectors.columns()).transpose();
        columns = rotated.dot(vectors);
        squares = columns.square();
    }

    /** √Σf + √(dy − j): how large noise of unit variance makes singular value j. */
    private Batch noiseEdge(Batch places) {
        return rowWeights.sum().sqrt().plus(places.times(-1).plus(targets).sqrt());
    }

    /** V, a column for each. */
    Batch vectors() {
        return vectors;
    }

    /** The row 0, 1, … k − 1. */
    Batch positions() {
        return positions;
    }

    /** c_j = Z v_j. */
    Batch columns() {
        return columns;
    }

    Batch squares() {
        return squares;
    }

    /** The condition that an item has direction j at all, 1 × k. */
    Batch present() {
        return values.above(0);
    }

    /** The condition that direction j stands out from noise of this variance, 1 × k. */
    Batch strongerThan(Batch variance) {
        return values.above(variance.sqrt().times(noiseEdge(positions)));
    }

    /** The share of each squared singular value that was not lent to it by the noise of the weaker directions. */
    Batch ownShare(Batch variance) {
        Batch weaker = positions.times(-1).plus(targets - 1);
        return variance.times(weaker).over(values.square()).times(-1).plus(1);
    }

    /**
     * The degrees of freedom that these directions leave in each row. They absorb the noise of the rows in which they
     * are large; a fit that expected noise there would take its absence for proof that there is no signal.
     */
    Batch freedomAfter(Batch strong) {
        Batch leverage = metrics.relativeToLeading(rowWeights)
                .times(squares.dotTranspose(values.square().reciprocal().where(strong)));
        return leverage.times(-1).plus(1).max(0);
    }
}
