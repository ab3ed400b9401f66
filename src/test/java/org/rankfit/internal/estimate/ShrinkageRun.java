package org.rankfit.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.testing.Reference;

/** Runs shrinkage on rows, which Commons Math reduces to a problem. */
final class ShrinkageRun {
    private ShrinkageRun() {}

    /** The coefficients are Âᵀ, dx × dy. */
    record Result(RealMatrix coefficients, double rank) {}

    /** X · basis = Q R, of full column rank. */
    record Reduced(RealMatrix basis, RealMatrix r, RealMatrix projected, RealMatrix scatter, int degrees) {
        static Reduced of(RealMatrix x, RealMatrix y, int projectedOut) {
            int n = x.getRowDimension();
            RealMatrix basis = rowSpace(x);
            int q = basis.getColumnDimension();
            RealMatrix design = x.multiply(basis);
            QRDecomposition qr = new QRDecomposition(design);
            RealMatrix r = qr.getR().getSubMatrix(0, q - 1, 0, q - 1);
            RealMatrix solution = qr.getSolver().solve(y);
            RealMatrix residuals = y.subtract(design.multiply(solution));
            return new Reduced(
                    basis, r, r.multiply(solution), residuals.transpose().multiply(residuals), n - q - projectedOut);
        }

        private static RealMatrix rowSpace(RealMatrix x) {
            SingularValueDecomposition svd = new SingularValueDecomposition(x);
            int dx = x.getColumnDimension();
            return rank(svd) == dx
                    ? MatrixUtils.createRealIdentityMatrix(dx)
                    : svd.getV().getSubMatrix(0, dx - 1, 0, rank(svd) - 1);
        }
    }

    /** With no intercept; a null sigma is estimated. */
    static Result fit(Backend backend, RealMatrix x, RealMatrix y, Double sigma) {
        return fit(backend, List.of(Reduced.of(x, y, 0)), sigma).get(0);
    }

    static List<Result> fit(Backend backend, List<Reduced> items, Double sigma) {
        Reduced first = items.get(0);
        int features = first.r().getRowDimension();
        try (Workspace workspace = Workspace.open(Engine.of(backend), items.size(), features)) {
            Conditions conditions = new Conditions(
                    workspace.scalar(features + first.degrees()),
                    workspace.scalar(first.degrees()),
                    first.degrees() == 0 ? null : upload(workspace, items, Reduced::scatter),
                    sigma == null ? null : workspace.scalar(sigma),
                    0.05,
                    false);
            Estimate estimate = Catalogue.SHRINKAGE.estimate(
                    Problem.of(
                            upload(workspace, items, Reduced::r),
                            upload(workspace, items, Reduced::projected),
                            conditions),
                    Method.ANY_RANK,
                    null);
            List<Dense> coefficients = estimate.coefficients().download();
            double[] ranks = estimate.rank().downloadScalars();
            List<Result> results = new ArrayList<>();
            for (int i = 0; i < items.size(); i++) {
                RealMatrix inBasis = Reference.matrix(coefficients.get(i).toArray());
                results.add(new Result(items.get(i).basis().multiply(inBasis), ranks[i]));
            }
            return results;
        }
    }

    static int rank(SingularValueDecomposition svd) {
        return (int) Arrays.stream(svd.getSingularValues())
                .filter(value -> value > 1e-13 * svd.getNorm())
                .count();
    }

    static double squaredNorm(RealMatrix matrix) {
        return Math.pow(matrix.getFrobeniusNorm(), 2);
    }

    private static Batch upload(Workspace workspace, List<Reduced> items, Function<Reduced, RealMatrix> part) {
        return workspace.upload(
                items.stream().map(item -> Dense.of(part.apply(item).getData())).toList());
    }
}
