package org.rankfit.internal.model;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Engine;

/**
 * The matrix [C_1 … C_P; I 0] that advances a system's last P states. Where A_i = left · right_iᵀ has a lower rank k than
 * there are states, those are x = left · z after one step, and C_i = right_iᵀ · left advances the k numbers z. The
 * eigenvalues that this leaves out are zero.
 *
 * @param factors null if C_i = A_i
 */
public record Companion(Dense matrix, int lags, @Nullable Factors factors) {
    /** Takes [A_1 … A_P] with its rank. */
    public static Companion of(HostBackend host, Coefficients coefficients, int rank) {
        int states = coefficients.rows();
        int lags = coefficients.columns() / states;
        Factors factors = rank < states ? coefficients.factors(host, rank) : null;
        if (factors == null || factors.width() >= states) {
            return new Companion(withShift(coefficients.dense(host)), lags, null);
        }
        int k = factors.width();
        Dense top = host.run(2.0 * states * lags * k * k, workspace -> {
            Batch left = workspace.share(factors.left());
            Batch right = workspace.share(factors.right());
            Batch blocks = workspace.filled(k, k * lags, 0);
            for (int lag = 0; lag < lags; lag++) {
                blocks.assign(
                        0, lag * k, right.block(lag * states, 0, states, k).transposeDot(left));
            }
            return blocks.download().get(0);
        });
        return new Companion(withShift(top), lags, factors);
    }

    private static Dense withShift(Dense top) {
        int size = top.columns();
        Dense matrix = Blocks.stack(top, new Dense(size - top.rows(), size));
        for (int i = top.rows(); i < size; i++) {
            matrix.set(i, i - top.rows(), 1);
        }
        return matrix;
    }

    /** A row [re, im] for each state and lag, by descending modulus. */
    public Dense eigenvalues(Engine engine) {
        Dense values = Eigenvalues.of(engine, matrix);
        return factors == null ? values : Blocks.stack(values, new Dense(factors.columns() - values.rows(), 2));
    }
}
