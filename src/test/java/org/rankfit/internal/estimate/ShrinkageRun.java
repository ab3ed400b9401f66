package org.rankfit.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.testing.Reference;

/** Runs shrinkage on rows: one set through the public API, or several that Commons Math has reduced to a batch. */
final class ShrinkageRun {
    private ShrinkageRun() {}

    /** The coefficients are Âᵀ, dx × dy. */
    record Result(RealMatrix coefficients, double rank) {}

    /** X = Q R, of full column rank. */
    record Reduced(RealMatrix r, RealMatrix projected, RealMatrix scatter, int degrees) {
        static Reduced of(RealMatrix x, RealMatrix y) {
            int q = x.getColumnDimension();
            QRDecomposition qr = new QRDecomposition(x);
            RealMatrix r = qr.getR().getSubMatrix(0, q - 1, 0, q - 1);
            RealMatrix solution = qr.getSolver().solve(y);
            RealMatrix residuals = y.subtract(x.multiply(solution));
            return new Reduced(
                    r, r.multiply(solution), residuals.transpose().multiply(residuals), x.getRowDimension() - q);
        }
    }

    /** With no intercept; a null sigma is estimated. */
    static Result fit(Backend backend, RealMatrix x, RealMatrix y, Double sigma) {
        Regression regression = Regression.using(Estimator.shrinkage()).withIntercept(false);
        return fitWith(backend, x, y, sigma == null ? regression : regression.withSigma(sigma));
    }

    static Result fitWith(Backend backend, RealMatrix x, RealMatrix y, Regression regression) {
        Fit fit = regression.fit(backend, Matrix.of(x.getData()), Matrix.of(y.getData()));
        return new Result(Reference.matrix(fit.coefficients().toArray()).transpose(), fit.rank());
    }

    static List<Result> fit(Backend backend, List<Reduced> items, Double sigma) {
        Reduced first = items.get(0);
        int features = first.r().getRowDimension();
        try (Workspace workspace = Workspace.open(DeviceAccess.engine(backend), items.size(), features)) {
            Conditions conditions = new Conditions(
                    workspace.scalar(features + first.degrees()),
                    workspace.scalar(first.degrees()),
                    upload(workspace, items, Reduced::scatter),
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
                results.add(new Result(Reference.matrix(coefficients.get(i).toArray()), ranks[i]));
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
