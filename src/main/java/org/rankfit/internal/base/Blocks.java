package org.rankfit.internal.base;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Work on the host that is too small for a trip to the device. */
public final class Blocks {
    private Blocks() {}

    /** A view that shares the entries. */
    public static DMatrixRMaj view(Dense matrix) {
        return DMatrixRMaj.wrap(matrix.rows(), matrix.columns(), matrix.values());
    }

    /** Shares the entries, unless their array has room to spare. */
    public static Dense dense(DMatrixRMaj matrix) {
        int size = matrix.getNumElements();
        return new Dense(
                matrix.numRows,
                matrix.numCols,
                matrix.data.length == size ? matrix.data : Arrays.copyOf(matrix.data, size));
    }

    /** A copy for EJML to overwrite, with each entry divided by {@code scale}. */
    public static DMatrixRMaj divided(Dense matrix, double scale) {
        DMatrixRMaj copy = view(matrix).copy();
        CommonOps_DDRM.divide(copy, scale);
        return copy;
    }

    public static Dense row(double[] values) {
        return new Dense(1, values.length, values);
    }

    public static Dense columns(Dense matrix, int first, int count) {
        return matrix.block(0, first, matrix.rows(), count);
    }

    /** The parts on top of each other. */
    public static Dense stack(Dense... parts) {
        Dense stacked = new Dense(Arrays.stream(parts).mapToInt(Dense::rows).sum(), parts[0].columns());
        int filled = 0;
        for (Dense part : parts) {
            System.arraycopy(part.values(), 0, stacked.values(), filled, part.values().length);
            filled += part.values().length;
        }
        return stacked;
    }

    /** The parts side by side. */
    public static Dense beside(Dense... parts) {
        Dense joined = new Dense(
                parts[0].rows(), Arrays.stream(parts).mapToInt(Dense::columns).sum());
        int filled = 0;
        for (int i = 0; i < joined.rows(); i++) {
            for (Dense part : parts) {
                System.arraycopy(part.values(), i * part.columns(), joined.values(), filled, part.columns());
                filled += part.columns();
            }
        }
        return joined;
    }

    /** Overwrites the block of a matrix that starts at this row and column. */
    public static void put(Dense matrix, int firstRow, int firstColumn, Dense block) {
        for (int i = 0; i < block.rows(); i++) {
            int start = (firstRow + i) * matrix.columns() + firstColumn;
            System.arraycopy(block.values(), i * block.columns(), matrix.values(), start, block.columns());
        }
    }

    public static Dense product(Dense a, Dense b) {
        Dense product = new Dense(a.rows(), b.columns());
        if (a.columns() > 0 && product.values().length > 0) {
            CommonOps_DDRM.mult(view(a), view(b), view(product));
        }
        return product;
    }

    /** a + multiple · b. */
    public static Dense sum(Dense a, double multiple, Dense b) {
        return dense(CommonOps_DDRM.add(view(a), multiple, view(b), null));
    }

    /** a diag(weights). */
    public static Dense timesColumns(Dense a, double[] weights) {
        Dense product = a.copy();
        scaleColumns(product, weights);
        return product;
    }

    /** Overwrites a with a diag(weights). */
    public static void scaleColumns(Dense a, double[] weights) {
        double[] row = new double[a.columns()];
        for (int i = 0; i < a.rows(); i++) {
            System.arraycopy(a.values(), i * row.length, row, 0, row.length);
            multiply(row, weights);
            System.arraycopy(row, 0, a.values(), i * row.length, row.length);
        }
    }

    private static void multiply(double[] row, double[] weights) {
        for (int j = 0; j < row.length; j++) {
            row[j] *= weights[j];
        }
    }

    /** a bᵀ. */
    public static Dense productWithTranspose(Dense a, Dense b) {
        Dense product = new Dense(a.rows(), b.rows());
        if (a.columns() > 0 && product.values().length > 0) {
            CommonOps_DDRM.multTransB(view(a), view(b), view(product));
        }
        return product;
    }

    /** c − a b. */
    public static Dense minusProduct(Dense c, Dense a, Dense b) {
        Dense result = product(a, b);
        CommonOps_DDRM.subtract(view(c), view(result), view(result));
        return result;
    }

    /** The columns' Euclidean norms, for entries of any magnitude. */
    public static double[] columnNorms(Dense matrix) {
        double[] squares = new double[matrix.columns()];
        double[] row = new double[matrix.columns()];
        for (int i = 0; i < matrix.rows(); i++) {
            System.arraycopy(matrix.values(), i * row.length, row, 0, row.length);
            addSquares(row, squares);
        }
        Arrays.setAll(
                squares,
                j -> isInRange(squares[j]) ? Math.sqrt(squares[j]) : scaledNorm(matrix.values(), j, row.length));
        return squares;
    }

    /** The JIT vectorises a loop only if all its arrays have the same index. */
    public static void addSquares(double[] row, double[] squares) {
        for (int j = 0; j < row.length; j++) {
            squares[j] += row[j] * row[j];
        }
    }

    /** Whether no square that matters has overflowed or underflowed. */
    private static boolean isInRange(double sumOfSquares) {
        return sumOfSquares > 1e-250 && sumOfSquares < Double.POSITIVE_INFINITY;
    }

    private static double scaledNorm(double[] values, int first, int step) {
        double largest = 0;
        for (int i = first; i < values.length; i += step) {
            largest = Math.max(largest, Math.abs(values[i]));
        }
        double scale = 1 / Binade.of(largest);
        double squares = 0;
        for (int i = first; i < values.length; i += step) {
            squares += (values[i] * scale) * (values[i] * scale);
        }
        return Math.sqrt(squares) / scale;
    }

    /** The Euclidean norm, for entries of any magnitude. */
    public static double norm(double[] values) {
        double squares = 0;
        for (double value : values) {
            squares += value * value;
        }
        return isInRange(squares) ? Math.sqrt(squares) : scaledNorm(values, 0, 1);
    }
}
