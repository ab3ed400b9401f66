package org.rankfit.internal.model;

import java.io.Serializable;
import java.util.function.UnaryOperator;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.HostSvd;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;

/** The dy × dx matrix A: whole where it is small or of high rank, and otherwise as {@link Factors}. */
public sealed interface Coefficients extends Serializable permits Coefficients.Whole, Factors {
    static Coefficients of(Dense matrix) {
        return new Whole(matrix);
    }

    int rows();

    int columns();

    /** x Aᵀ, in pure Java. */
    Dense applyTo(Dense x);

    /** Uploads A, and returns x ↦ x Aᵀ. */
    UnaryOperator<Batch> on(Workspace workspace);

    /** All entries. Factors are multiplied out, or refused if the result would not fit. */
    Dense dense(HostBackend host);

    /** Factors with {@code rank} columns, or with more if A needs them to be exact to rounding. */
    Factors factors(HostBackend host, int rank);

    /** The first {@code rank} terms of the SVD. The largest entry of each column of U is positive. */
    default HostSvd svd(HostBackend host, int rank) {
        return factors(host, rank).svd(host, rank);
    }

    /** Every entry of A. */
    record Whole(Dense matrix) implements Coefficients {
        @Override
        public int rows() {
            return matrix.rows();
        }

        @Override
        public int columns() {
            return matrix.columns();
        }

        @Override
        public Dense applyTo(Dense x) {
            return Blocks.productWithTranspose(x, matrix);
        }

        @Override
        public UnaryOperator<Batch> on(Workspace workspace) {
            Batch a = workspace.share(matrix);
            return x -> x.dotTranspose(a);
        }

        @Override
        public Dense dense(HostBackend host) {
            return matrix;
        }

        @Override
        public Factors factors(HostBackend host, int rank) {
            return rank >= Math.min(rows(), columns())
                    ? Factors.trivial(matrix)
                    : host.run(20.0 * rows() * columns() * rank, workspace -> Factors.of(workspace, matrix, rank));
        }

        @Override
        public HostSvd svd(HostBackend host, int rank) {
            if (Factors.isLow(rank, rows(), columns())) {
                return Coefficients.super.svd(host, rank);
            }
            return host.run(
                    20.0 * rows() * columns() * Math.min(rows(), columns()),
                    workspace -> Factors.leading(workspace.share(matrix), rank).signedByLeft());
        }
    }
}
