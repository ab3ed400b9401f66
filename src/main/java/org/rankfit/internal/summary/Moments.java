package org.rankfit.internal.summary;

import java.io.Serializable;
import org.rankfit.internal.base.Dense;

/**
 * The weighted mean and scatter of some rows. Nobody changes its matrices.
 *
 * <p>The mean is anchor + offset, left unsummed: the anchor is near the rows, so subtracting it is exact where a column
 * is constant or far from zero, and the offset keeps the digits that the sum would lose.
 *
 * @param count the number of rows
 * @param weight the sum of their weights
 * @param factor T, where TᵀT is the scatter about the mean. It is square and upper triangular, or, while the rows are
 *     fewer than the columns, any matrix with fewer rows than columns
 */
public record Moments(long count, double weight, Dense anchor, Dense offset, Dense factor) implements Serializable {
    public static Moments empty(int width) {
        return new Moments(0, 0, new Dense(1, width), new Dense(1, width), new Dense(0, width));
    }

    public int width() {
        return factor.columns();
    }

    public double mean(int column) {
        return anchor.get(0, column) + offset.get(0, column);
    }

    /** This mean minus the other's. */
    public double meanFrom(Moments other, int column) {
        return (anchor.get(0, column) - other.anchor.get(0, column))
                + (offset.get(0, column) - other.offset.get(0, column));
    }

    public boolean isFinite() {
        return Double.isFinite(weight) && offset.isFinite() && factor.isFinite();
    }

    Moments withFactor(Dense other) {
        return new Moments(count, weight, anchor, offset, other);
    }

    /** The moments of both sets of rows, with a factor that is stacked and not yet triangular. */
    Moments stackedOn(Moments other) {
        if (other.weight > weight) {
            return other.stackedOn(this);
        }
        double total = weight + other.weight;
        double share = other.weight / total;
        Dense between = new Dense(1, width());
        Dense moved = new Dense(1, width());
        for (int j = 0; j < width(); j++) {
            double gap = other.meanFrom(this, j);
            between.set(0, j, Math.sqrt(weight * share) * gap);
            moved.set(0, j, offset.get(0, j) + share * gap);
        }
        return new Moments(count + other.count, total, anchor, moved, Blocks.stack(factor, other.factor, between));
    }
}
