package org.rankfit.internal.summary;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Workspace;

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

    /** A new factor, of the scatter about zero: that about the mean plus the square of √w · mean. It costs O(p²). */
    public Dense factorAboutZero() {
        double[] row = new double[width()];
        Arrays.setAll(row, j -> Math.sqrt(weight) * mean(j));
        if (factor.rows() + 1 < width()) {
            return Blocks.stack(factor, Blocks.row(row));
        }
        boolean triangular = factor.rows() == width();
        Dense triangle = triangular ? factor.copy() : new Dense(width(), width());
        for (int i = 0; !triangular && i < factor.rows(); i++) {
            rotateInto(triangle, factor.row(i));
        }
        rotateInto(triangle, row);
        return triangle;
    }

    /** Givens rotations, which overwrite both arguments. */
    private static void rotateInto(Dense triangle, double[] row) {
        double[] values = triangle.values();
        for (int i = 0; i < row.length; i++) {
            if (row[i] != 0) {
                int start = i * row.length;
                double length = Math.hypot(values[start + i], row[i]);
                double cosine = values[start + i] / length;
                double sine = row[i] / length;
                for (int j = i; j < row.length; j++) {
                    double upper = values[start + j];
                    values[start + j] = cosine * upper + sine * row[j];
                    row[j] = cosine * row[j] - sine * upper;
                }
            }
        }
    }

    /** The same moments with a square triangular factor, by QR. */
    Moments triangular(Workspace device) {
        List<Dense> triangle = new ArrayList<>();
        device.scoped(() -> triangle.addAll(
                Decompositions.triangularize(device.share(factor)).download()));
        return withFactor(triangle.get(0));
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
