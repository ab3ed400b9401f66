package org.rankfit.internal.fit;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/**
 * The inputs or the features as Q R Lᵀ, where Q and L have orthonormal columns and R is an invertible upper triangle.
 * Coefficients that are found for R and mapped back with L have the minimum norm.
 *
 * @param axes V, where L = V · basis
 * @param basis null for the identity
 * @param projected Qᵀ times all later columns, each along its own axes
 * @param collinear the columns that take part in a dependency, from 0; none are named if they outnumber the rows by far
 * @param unused the columns that add nothing to what was projected out before, from 0
 */
record Span(Dense r, Axes axes, @Nullable Dense basis, Dense projected, List<Integer> collinear, List<Integer> unused) {
    /** For these columns of a triangular factor, if they are independent. */
    static Span ofTriangle(Narrow data, Axes axes, int from) {
        int size = axes.size();
        return new Span(
                data.block(from, from, size, size),
                axes,
                null,
                data.block(from, from + size, size, data.width() - from - size),
                List.of(),
                List.of());
    }

    /** With echelon = U Lᵀ for an upper triangular U, R = triangle · U. Independent columns stay unmixed. */
    static Span of(Engine engine, Axes axes, Elimination.Part part) {
        Dense echelon = part.echelon();
        int rank = echelon.rows();
        double[] norms = Blocks.columnNorms(echelon);
        List<Integer> unused = IntStream.range(0, norms.length)
                .filter(j -> norms[j] == 0 && !axes.isRotated())
                .boxed()
                .toList();
        if (rank == 0) {
            return new Span(part.triangle(), axes, echelon.transpose(), part.projected(), List.of(), unused);
        }
        try (Workspace workspace = Workspace.open(engine, 1, rank)) {
            Batch rows = workspace.share(echelon);
            // Cholesky gives lower times upper. Reversing the order of rows and columns gives upper times lower.
            Batch reversed = workspace.share(reversed(rows.dotTranspose(rows)));
            Batch upper =
                    workspace.share(reversed(Decompositions.cholesky(reversed).transpose()));
            return new Span(
                    workspace.share(part.triangle()).dot(upper).download().get(0),
                    axes,
                    Decompositions.solve(upper, rows).transpose().download().get(0),
                    part.projected(),
                    axes.isRotated() ? List.of() : collinear(echelon),
                    unused);
        }
    }

    int rank() {
        return r.rows();
    }

    /** Coefficients of the columns, from those of R. */
    Dense expand(Dense coefficients) {
        return axes.expand(basis == null ? coefficients : Blocks.product(basis, coefficients));
    }

    /** Rows of the columns, in the coordinates of R. */
    Dense coordinates(Dense rows) {
        Dense along = axes.project(rows);
        return basis == null ? along : Blocks.product(along, basis);
    }

    /** The norms in the coordinates of R of independent errors with these norms in the columns. */
    double[] errorNorms(double[] inColumns) {
        double[] errors = axes.errorNorms(inColumns);
        if (basis == null) {
            return errors;
        }
        Dense weighted = new Dense(basis.rows(), basis.columns());
        for (int i = 0; i < basis.rows(); i++) {
            for (int j = 0; j < basis.columns(); j++) {
                weighted.set(i, j, errors[i] * basis.get(i, j));
            }
        }
        return Blocks.columnNorms(weighted);
    }

    private static Dense reversed(Batch square) {
        double[] values = square.download().get(0).values();
        double[] reversed = IntStream.range(0, values.length)
                .mapToDouble(i -> values[values.length - 1 - i])
                .toArray();
        return new Dense(square.rows(), square.rows(), reversed);
    }

    private static List<Integer> collinear(Dense echelon) {
        BitSet columns = new BitSet();
        for (int i = 0; i < echelon.rows(); i++) {
            BitSet tied = new BitSet();
            for (int j = 0; j < echelon.columns(); j++) {
                tied.set(j, echelon.get(i, j) != 0);
            }
            if (tied.cardinality() > 1) {
                columns.or(tied);
            }
        }
        return columns.stream().boxed().toList();
    }
}
