package org.rankfit.internal.model;

import java.util.Random;
import org.ejml.dense.row.decomposition.hessenberg.HessenbergSimilarDecomposition_DDRM;
import org.rankfit.internal.base.Binade;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;

/**
 * Eigenvectors in pure Java, from the Hessenberg form H = Qᵀ C Q, in O(d²) each. EJML has none for complex eigenvalues,
 * and its real ones often fail on a matrix of low rank.
 */
final class InverseIteration {
    private static final double LEAST_PIVOT = Math.ulp(1.0);
    private static final double RESCALE_ABOVE = 1e100;

    private final Balanced balanced;
    private final double scale;
    private final Dense hessenberg;
    private final Dense rotation;

    InverseIteration(Dense square) {
        balanced = new Balanced(square);
        scale = Binade.of(balanced.matrix());
        HessenbergSimilarDecomposition_DDRM reduction = new HessenbergSimilarDecomposition_DDRM();
        reduction.decompose(Blocks.divided(balanced.matrix(), scale));
        hessenberg = Blocks.dense(reduction.getH(null));
        rotation = Blocks.dense(reduction.getQ(null));
    }

    /**
     * An eigenvector of any length, as rows [re, im].
     *
     * @param seed of the start vector: different ones give a repeated eigenvalue different vectors
     */
    Dense vector(double real, double imaginary, int seed) {
        Dense vector = Blocks.product(rotation, nullVector(real / scale, imaginary / scale, seed));
        double unit = Binade.of(vector);
        for (int i = 0; i < vector.values().length; i++) {
            vector.values()[i] = balanced.unbalanced(i / 2, vector.values()[i] / unit);
        }
        return vector;
    }

    /** Solves (H − λ) v = a random vector. For an accurate λ, one step leaves a residual at rounding level. */
    private Dense nullVector(double real, double imaginary, int seed) {
        int size = hessenberg.rows();
        Random random = new Random(seed);
        // Rows of the augmented matrix, with real and imaginary parts in turn.
        double[][] rows = new double[size][2 * size + 2];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                rows[i][2 * j] = hessenberg.get(i, j);
            }
            rows[i][2 * i] -= real;
            rows[i][2 * i + 1] = -imaginary;
            rows[i][2 * size] = random.nextGaussian();
        }
        for (int i = 0; i < size; i++) {
            eliminate(rows, i);
        }
        return backSubstitute(rows);
    }

    /** Makes the pivot of row i one, and the entry below it zero. */
    private static void eliminate(double[][] rows, int i) {
        boolean last = i + 1 == rows.length;
        if (!last && modulus(rows[i + 1], i) > modulus(rows[i], i)) {
            double[] lower = rows[i + 1];
            rows[i + 1] = rows[i];
            rows[i] = lower;
        }
        double[] row = rows[i];
        if (modulus(row, i) < LEAST_PIVOT) {
            row[2 * i] = LEAST_PIVOT;
        }
        double square = Math.pow(modulus(row, i), 2);
        multiply(row, row[2 * i] / square, -row[2 * i + 1] / square);
        if (!last) {
            double[] below = rows[i + 1];
            double[] multiple = row.clone();
            multiply(multiple, below[2 * i], below[2 * i + 1]);
            for (int j = 2 * i; j < below.length; j++) {
                below[j] -= multiple[j];
            }
        }
    }

    private static Dense backSubstitute(double[][] rows) {
        int size = rows.length;
        double[] v = new double[2 * size + 2];
        v[2 * size] = -1;
        for (int i = size - 1; i >= 0; i--) {
            for (int j = 2 * i + 2; j < v.length; j += 2) {
                v[2 * i] -= rows[i][j] * v[j] - rows[i][j + 1] * v[j + 1];
                v[2 * i + 1] -= rows[i][j] * v[j + 1] + rows[i][j + 1] * v[j];
            }
            if (modulus(v, i) > RESCALE_ABOVE) {
                multiply(v, 1 / modulus(v, i), 0);
            }
        }
        return new Dense(size + 1, 2, v).block(0, 0, size, 2);
    }

    /** Multiplies complex numbers, whose parts come in turn, by one. */
    private static void multiply(double[] entries, double real, double imaginary) {
        for (int j = 0; j < entries.length; j += 2) {
            double product = entries[j] * real - entries[j + 1] * imaginary;
            entries[j + 1] = entries[j] * imaginary + entries[j + 1] * real;
            entries[j] = product;
        }
    }

    static double modulus(double[] entries, int index) {
        return Math.hypot(entries[2 * index], entries[2 * index + 1]);
    }
}
