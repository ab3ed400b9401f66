package org.rankfit.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rankfit.internal.base.Binade;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;

/**
 * Householder QR with column pivoting, for a factor that may be singular. Unlike LAPACK's and EJML's, it judges each
 * column against a tolerance of its own, so the rank does not depend on the columns' units. It still pivots on the
 * largest column in those units, which keeps the dependent columns' coefficients small and the minimum norm accurate.
 */
final class Elimination {
    /** Each column is divided by its scale, a power of two. */
    private final double[][] rows;

    private final double[] scales;
    private final double[] tolerances;
    private final int mostPivots;
    private int done;

    /**
     * Some columns as Q · triangle · echelon, for an orthonormal Q with a column for each pivot.
     *
     * @param triangle the pivot columns, upper triangular
     * @param echelon each column as a combination of the pivot columns, with exact zeros for those that it does not need
     * @param projected Qᵀ times all later columns
     */
    record Part(Dense triangle, Dense echelon, Dense projected) {}

    Elimination(Narrow data) {
        Dense factor = data.block(0, 0, data.rows(), data.width());
        rows = factor.toArray();
        scales = Arrays.stream(Blocks.columnNorms(factor)).map(Binade::of).toArray();
        tolerances = new double[scales.length];
        Arrays.setAll(tolerances, j -> data.tolerance(j) / scales[j]);
        for (double[] row : rows) {
            Arrays.setAll(row, j -> row[j] / scales[j]);
        }
        mostPivots = (int) Math.min(rows.length, data.data().freeRows());
    }

    /** Projects these columns out of all later ones. Calls go from left to right. */
    Part eliminate(int from, int to) {
        int top = done;
        List<Integer> pivots = new ArrayList<>();
        for (int pivot = nextPivot(from, to); pivot >= 0; pivot = nextPivot(from, to)) {
            reflect(pivot, from);
            pivots.add(pivot);
        }
        Dense triangle = new Dense(pivots.size(), pivots.size());
        for (int i = 0; i < pivots.size(); i++) {
            for (int k = i; k < pivots.size(); k++) {
                triangle.set(i, k, rows[top + i][pivots.get(k)] * scales[pivots.get(k)]);
            }
        }
        return new Part(triangle, echelon(top, pivots, from, to), block(top, done, to));
    }

    /** What no pivot explains of the columns from this one on. */
    Dense residual(int from) {
        return block(done, rows.length, from);
    }

    /** The largest column that the pivots so far do not explain, or −1. What is left of the others is set to zero. */
    private int nextPivot(int from, int to) {
        double[] squares = new double[to];
        for (int i = done; i < rows.length; i++) {
            double[] row = rows[i];
            for (int j = from; j < to; j++) {
                squares[j] += row[j] * row[j];
            }
        }
        int pivot = -1;
        double largest = 0;
        for (int j = from; j < to && done < mostPivots; j++) {
            double norm = Math.sqrt(squares[j]);
            if (norm > 0 && norm <= tolerances[j]) {
                clearBelow(done, j);
            } else if (norm * scales[j] > largest) {
                largest = norm * scales[j];
                pivot = j;
            }
        }
        return pivot;
    }

    private void reflect(int pivot, int from) {
        double[] v = new double[rows.length];
        double square = 0;
        for (int i = done; i < rows.length; i++) {
            v[i] = rows[i][pivot];
            square += v[i] * v[i];
        }
        double diagonal = -Math.copySign(Math.sqrt(square), v[done]);
        v[done] -= diagonal;
        double[] products = new double[scales.length];
        for (int i = done; i < rows.length; i++) {
            addMultiple(products, v[i], rows[i], from);
        }
        for (int i = done; i < rows.length; i++) {
            addMultiple(rows[i], v[i] / (diagonal * v[done]), products, from);
        }
        rows[done][pivot] = diagonal;
        clearBelow(done + 1, pivot);
        // A column inherits the pivot's error: a duration that is end − start is only as exact as those two.
        for (int j = from; j < scales.length; j++) {
            tolerances[j] = Math.max(tolerances[j], Math.abs(rows[done][j] / diagonal) * tolerances[pivot]);
        }
        done++;
    }

    /** Back substitution. Rounding noise is dropped, as it would tie columns of very different scales together. */
    private Dense echelon(int top, List<Integer> pivots, int from, int to) {
        double[][] solved = new double[pivots.size()][];
        Dense echelon = new Dense(pivots.size(), to - from);
        for (int i = pivots.size() - 1; i >= 0; i--) {
            double[] source = rows[top + i];
            double[] row = Arrays.copyOf(source, to);
            for (int k = i + 1; k < pivots.size(); k++) {
                addMultiple(row, -source[pivots.get(k)], solved[k], from);
            }
            int pivot = pivots.get(i);
            for (int j = from; j < to; j++) {
                row[j] = j == pivot || Math.abs(row[j]) > tolerances[j] ? row[j] / source[pivot] : 0;
                echelon.set(i, j - from, row[j] * scales[j] / scales[pivot]);
            }
            solved[i] = row;
        }
        return echelon;
    }

    private static void addMultiple(double[] target, double multiple, double[] source, int from) {
        if (multiple != 0) {
            for (int j = from; j < target.length; j++) {
                target[j] += multiple * source[j];
            }
        }
    }

    private void clearBelow(int firstRow, int column) {
        for (int i = firstRow; i < rows.length; i++) {
            rows[i][column] = 0;
        }
    }

    private Dense block(int top, int bottom, int from) {
        Dense block = new Dense(bottom - top, scales.length - from);
        for (int i = top; i < bottom; i++) {
            for (int j = from; j < scales.length; j++) {
                block.set(i - top, j - from, rows[i][j] * scales[j]);
            }
        }
        return block;
    }
}
