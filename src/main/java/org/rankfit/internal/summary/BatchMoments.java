package org.rankfit.internal.summary;

import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.SafeCholesky;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/** The {@link Moments} of rows that are on a device already, kept there. */
public record BatchMoments(int count, Batch anchor, Batch offset, Batch factor) {
    /** Takes at least one row. The anchor is the first, so that a constant column becomes exactly zero. */
    public static BatchMoments of(Batch x, Batch y) {
        Workspace workspace = x.workspace();
        int count = x.rows();
        Batch anchor = x.block(0, 0, 1, x.columns()).beside(y.block(0, 0, 1, y.columns()));
        Batch offset = workspace.filled(1, anchor.columns(), 0);
        Batch factor = workspace.keeping(() -> {
            Batch shifted = workspace.keeping(() -> x.beside(y).minus(anchor));
            offset.assign(shifted.reduceColumns(Reduction.SUM).times(1.0 / count));
            Batch centred = shifted.minus(offset);
            return count < centred.columns() ? centred : triangular(centred, offset);
        });
        return new BatchMoments(count, anchor, offset, factor);
    }

    /** By Cholesky, and by QR for the finite items on which that is not safe. */
    private static Batch triangular(Batch rows, Batch offset) {
        if (rows.rows() < Intake.FEW_ROWS) {
            return Decompositions.triangularize(rows);
        }
        Batch fast = SafeCholesky.factor(rows.gram());
        double[] corners = fast.block(0, 0, 1, 1).downloadScalars();
        double[] sums = offset.times(0).sum().downloadScalars();
        double[] unsafe = IntStream.range(0, sums.length)
                .mapToDouble(i -> Double.isNaN(corners[i]) && sums[i] == 0 ? 1 : 0)
                .toArray();
        return IntStream.range(0, sums.length).allMatch(i -> unsafe[i] == 0)
                ? fast
                : Decompositions.triangularize(rows).where(rows.workspace().scalars(unsafe), fast);
    }

    public Batch mean() {
        return anchor.plus(offset);
    }

    /** The square triangular factor of the scatter about the mean, or else about zero. */
    public Batch triangle(boolean centred) {
        if (centred) {
            return factor.rows() == factor.columns() ? factor : Decompositions.triangularize(factor);
        }
        return Decompositions.triangularize(factor.onTopOf(mean().times(Math.sqrt(count))));
    }

    public List<Moments> download() {
        List<Dense> anchors = anchor.download();
        List<Dense> offsets = offset.download();
        List<Dense> factors = factor.download();
        return IntStream.range(0, anchors.size())
                .mapToObj(i -> new Moments(count, count, anchors.get(i), offsets.get(i), factors.get(i)))
                .toList();
    }
}
