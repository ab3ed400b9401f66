package org.rankfit.internal.identify;

import java.util.Arrays;
import org.rankfit.internal.base.Dense;

/**
 * One equation's regression on its own state's lags, once all that the equations share is whitened away. It has a few
 * dozen unknowns at most, so it stays on the host.
 */
final class OwnPast {
    /** What is left of a sum of squares after so much cancellation is rounding error. */
    private static final double CANCELLATION = 1e-13;

    private final int lags;

    /** The products of [lags | the state | its change], lower triangle. */
    private final double[][] products;

    /** The squares that no regressor can explain. */
    private final double rest;

    /**
     * Takes whitened columns.
     *
     * @param past one for each lag
     * @param deviations each lag's shared prior deviation
     */
    OwnPast(double[][] past, double[] deviations, double[] state, double rest) {
        this.rest = rest;
        lags = past.length;
        double[][] columns = Arrays.copyOf(past, lags + 2);
        columns[lags] = state;
        columns[lags + 1] = new double[state.length];
        Arrays.setAll(columns[lags + 1], i -> state[i] - past[0][i]);
        products = new double[lags + 2][];
        for (int i = 0; i < products.length; i++) {
            products[i] = new double[i + 1];
            for (int j = 0; j <= i; j++) {
                products[i][j] = dot(columns[i], columns[j], state.length)
                        * (i < lags ? deviations[i] : 1)
                        * (j < lags ? deviations[j] : 1);
            }
        }
    }

    /** The regression in which these lags have {@code extra} times the shared variance on top of it. */
    Solved solve(double extra) {
        return new Solved(extra);
    }

    /** Two sums, as each addition waits for the one before. */
    private static double dot(double[] a, double[] b, int length) {
        double even = length % 2 == 0 ? 0 : a[length - 1] * b[length - 1];
        double odd = 0;
        for (int i = 1; i < length; i += 2) {
            even += a[i - 1] * b[i - 1];
            odd += a[i] * b[i];
        }
        return even + odd;
    }

    /** The Cholesky factor of I + extra · WᵀW, with both right-hand sides carried along as further rows. */
    final class Solved {
        private final double root;
        private final double[][] lower = new double[lags + 2][lags];

        private Solved(double extra) {
            root = Math.sqrt(extra);
            for (int i = 0; i < lower.length; i++) {
                for (int j = 0; j <= Math.min(i, lags - 1); j++) {
                    double left = products[i][j] * (i < lags ? extra : root) - dot(lower[i], lower[j], j);
                    lower[i][j] = i == j ? Math.sqrt(1 + Math.max(0, left)) : left / lower[j][j];
                }
            }
        }

        double logDeterminant() {
            double sum = 0;
            for (int i = 0; i < lags; i++) {
                sum += 2 * Math.log(lower[i][i]);
            }
            return sum;
        }

        /** The penalised sum of squares, where a persistent state is expected to stay as it is. */
        double squares(boolean persistent) {
            int row = persistent ? lags + 1 : lags;
            double whole = products[row][row];
            return rest + Math.max(CANCELLATION * whole, whole - dot(lower[row], lower[row], lags));
        }

        /** The lags' coefficients, over their shared deviations. */
        double[] coefficients(boolean persistent) {
            double[] values = lower[persistent ? lags + 1 : lags].clone();
            for (int i = lags - 1; i >= 0; i--) {
                for (int j = i + 1; j < lags; j++) {
                    values[i] -= lower[j][i] * values[j];
                }
                values[i] /= lower[i][i];
            }
            return Arrays.stream(values).map(value -> value * root).toArray();
        }

        /** tr V (I/extra + WᵀW)⁻¹ Vᵀ, for V with a column for each lag. */
        double trace(Dense v) {
            double sum = 0;
            for (int k = 0; k < v.rows(); k++) {
                double[] row = v.row(k);
                for (int i = 0; i < lags; i++) {
                    row[i] = (root * row[i] - dot(lower[i], row, i)) / lower[i][i];
                }
                sum += dot(row, row, lags);
            }
            return sum;
        }
    }
}
