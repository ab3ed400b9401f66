package org.rankfit.internal.cpu;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQREigenHelper_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.TridiagonalDecompositionHouseholder_DDRM;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.host.HostKernels;

/** The whole QR algorithm in pure Java, which on a tiny matrix ends before LAPACK's partial ones. For one lane. */
final class SmallEigenSolver implements EigenSolver {
    private static final int GREATEST_ORDER = 12;

    private final HostKernels kernels;
    private final EigenSolver forLarger;

    SmallEigenSolver(HostKernels kernels, EigenSolver forLarger) {
        this.forLarger = forLarger;
        this.kernels = kernels;
    }

    @Override
    public void largest(HostBuffer symmetric, HostBuffer out) {
        int n = symmetric.rows();
        if (n > GREATEST_ORDER) {
            forLarger.largest(symmetric, out);
            return;
        }
        kernels.forEachItem(work(n), item -> {
            double largest = Double.NEGATIVE_INFINITY;
            for (double value : decompose(n, HostBuffer.group(symmetric, item), false)) {
                largest = Math.max(largest, value);
            }
            out.set(item, 0, largest);
        });
    }

    @Override
    public Eigenpairs begin(HostBuffer symmetric, boolean overlap) {
        int n = symmetric.rows();
        if (n > GREATEST_ORDER) {
            return forLarger.begin(symmetric, overlap);
        }
        double[][] values = new double[kernels.items()][];
        kernels.forEachItem(work(n), item -> {
            values[item] = decompose(n, HostBuffer.group(symmetric, item), true);
            sort(values[item], HostBuffer.group(symmetric, item));
        });
        return new Eigenpairs() {
            @Override
            public void values(HostBuffer floor, int limit, HostBuffer out) {
                for (int item = 0; item < values.length; item++) {
                    out.write(item, 0, values[item], 0, out.rows());
                }
            }

            @Override
            public void vectors(HostBuffer out) {
                for (int item = 0; item < values.length; item++) {
                    for (int entry = 0; entry < out.size(); entry++) {
                        out.set(item, entry, symmetric.get(item, entry % out.columns() * n + entry / out.columns()));
                    }
                }
            }

            @Override
            public void release() {
                // The vectors lie in the caller's matrix.
            }
        };
    }

    private static double work(int n) {
        return 10.0 * n * n * n;
    }

    /** Returns the eigenvalues in no order. If asked for, their vectors become the matrix's rows. */
    private static double[] decompose(int n, double[] matrix, boolean withVectors) {
        double trace = 0;
        for (int i = 0; i < n; i++) {
            trace += matrix[i * n + i];
        }
        double[] diagonal = new double[n];
        // In a Gram matrix, a finite trace vouches for every entry.
        if (CpuKernels.isInRange(trace)) {
            TridiagonalDecompositionHouseholder_DDRM reduction = new TridiagonalDecompositionHouseholder_DDRM();
            reduction.decompose(DMatrixRMaj.wrap(n, n, matrix));
            double[] beside = new double[n];
            reduction.getDiagonal(diagonal, beside);
            DMatrixRMaj vectors = withVectors ? reduction.getQ(null, true) : null;
            SymmetricQREigenHelper_DDRM state = new SymmetricQREigenHelper_DDRM();
            // In this order, as init forgets the vectors.
            state.init(diagonal, beside, n);
            state.setQ(vectors);
            SymmetricQrAlgorithm_DDRM iteration = new SymmetricQrAlgorithm_DDRM(state);
            iteration.setFastEigenvalues(!withVectors);
            if (iteration.process(n, null, null)) {
                if (vectors != null) {
                    System.arraycopy(vectors.data, 0, matrix, 0, n * n);
                }
                return diagonal;
            }
        }
        Arrays.fill(diagonal, Double.NaN);
        Arrays.fill(matrix, Double.NaN);
        return diagonal;
    }

    /** Into descending order, with the rows that belong to the values. */
    private static void sort(double[] values, double[] rows) {
        int n = values.length;
        for (int i = 0; i < n; i++) {
            int largest = i;
            for (int j = i + 1; j < n; j++) {
                largest = values[j] > values[largest] ? j : largest;
            }
            swap(values, i, largest);
            for (int j = 0; largest != i && j < n; j++) {
                swap(rows, i * n + j, largest * n + j);
            }
        }
    }

    private static void swap(double[] values, int i, int j) {
        double held = values[i];
        values[i] = values[j];
        values[j] = held;
    }
}
