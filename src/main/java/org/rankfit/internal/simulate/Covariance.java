package org.rankfit.internal.simulate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;

/** Σ, the covariance of a row of X: one of the two built in, or the user's matrix. */
public record Covariance(String name, @Nullable UserMatrix given) implements Serializable {
    public static final Covariance IDENTITY = new Covariance("identity", null);

    /** Σ_jj = j². */
    public static final Covariance SQUARES = new Covariance("squares", null);

    /** On the scale of correlations, what is smaller counts as rounding. */
    private static final double TOLERANCE = 1e-12;

    private static final double ASYMMETRY = 1e-8;

    public static Covariance of(UserMatrix matrix) {
        return new Covariance(matrix.name(), matrix);
    }

    /** Σ itself. */
    public Dense matrix(int dx) {
        if (given != null) {
            return given.values();
        }
        Dense identity = Dense.identity(dx);
        double[] scales = scales(dx);
        return scales == null ? identity : HostAlgebra.scaleColumns(HostAlgebra.scaleColumns(identity, scales), scales);
    }

    /** The standard deviations of {@link #SQUARES}, and null for any other. */
    double @Nullable [] scales(int dx) {
        return equals(SQUARES) ? IntStream.rangeClosed(1, dx).asDoubleStream().toArray() : null;
    }

    int rank(int dx) {
        return given == null ? dx : given.covarianceFactor().rows();
    }

    /** Turns rows of {@link #rank} standard normals into rows of X. */
    Dense colour(Dense normals) {
        if (given != null) {
            return Blocks.product(normals, given.covarianceFactor());
        }
        double[] scales = scales(normals.columns());
        return scales == null ? normals : HostAlgebra.scaleColumns(normals, scales);
    }

    long digest() {
        return given == null ? Hash.of(name) : UserMatrix.digest(given);
    }

    /** C with CᵀC = Σ and as many rows as Σ has rank. A square one is upper triangular. */
    static Dense factorise(String name, Dense sigma) {
        int size = sigma.rows();
        double[] deviations = new double[size];
        Arrays.setAll(deviations, i -> Math.sqrt(Math.abs(sigma.get(i, i))));
        Dense correlation = HostAlgebra.unscaleColumns(
                HostAlgebra.unscaleColumns(sigma, deviations).transpose(), deviations);
        symmetrise(name, correlation);
        var cholesky = DecompositionFactory_DDRM.chol(size, false);
        if (cholesky.decompose(Blocks.view(correlation).copy())) {
            Dense factor = Blocks.dense(cholesky.getT(null));
            if (IntStream.range(0, size).allMatch(i -> factor.get(i, i) > StrictMath.pow(TOLERANCE, 0.25))) {
                return HostAlgebra.scaleColumns(factor, deviations);
            }
        }
        return HostAlgebra.scaleColumns(nearlySingularFactor(name, correlation), deviations);
    }

    private static void symmetrise(String name, Dense correlation) {
        for (int i = 0; i < correlation.rows(); i++) {
            for (int j = 0; j < i; j++) {
                if (Math.abs(correlation.get(i, j) - correlation.get(j, i)) > ASYMMETRY) {
                    throw new IllegalArgumentException("covariance must be symmetric, but in " + name + " the entries ("
                            + (i + 1) + ", " + (j + 1) + ") and (" + (j + 1) + ", " + (i + 1) + ") differ");
                }
                correlation.set(i, j, correlation.get(j, i));
            }
        }
    }

    private static Dense nearlySingularFactor(String name, Dense correlation) {
        HostSvd svd = HostAlgebra.svd(correlation);
        double[] values = svd.values().values();
        int rank = (int) Arrays.stream(values)
                .filter(value -> value > TOLERANCE * values[0])
                .count();
        // The singular values are the eigenvalues' sizes, so their sum exceeds the trace by twice the negative ones.
        double trace = IntStream.range(0, values.length)
                .mapToDouble(i -> correlation.get(i, i))
                .sum();
        if (rank == 0 || Arrays.stream(values).sum() - trace > TOLERANCE * values[0] * values.length) {
            throw new IllegalArgumentException("covariance must be positive semidefinite and not zero, but " + name
                    + (rank == 0 ? " is zero" : " has a negative eigenvalue; if it was rounded, write all its digits"));
        }
        double[] roots = Arrays.stream(values, 0, rank).map(Math::sqrt).toArray();
        Dense factor = HostAlgebra.scaleColumns(svd.leading(rank).v(), roots).transpose();
        return rank < values.length ? factor : Design.of(factor).factor();
    }

    @Override
    public String toString() {
        return name;
    }
}
