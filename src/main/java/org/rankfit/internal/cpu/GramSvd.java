package org.rankfit.internal.cpu;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.GramAccuracy;
import org.rankfit.internal.seam.Shortcuts;

/**
 * An SVD from the eigendecomposition of AᵀA, or a true SVD for an item where {@link GramAccuracy} asks for one. A
 * positive semidefinite A is decomposed as it is.
 */
final class GramSvd implements Shortcuts.PartialSvd {
    private final CpuKernels kernels;
    private final Buffer matrix;
    private final HostBuffer gram;
    private final EigenSolver.Eigenpairs eigen;
    private final int size;
    private final boolean squared;
    private final double[] @Nullable [] trueValues;

    /** {@code gram} is AᵀA if {@code squared}, and otherwise a copy of A. */
    GramSvd(CpuKernels kernels, Buffer matrix, HostBuffer gram, boolean squared) {
        this.squared = squared;
        this.kernels = kernels;
        this.matrix = matrix;
        this.gram = gram;
        // A call under way keeps other calls from their threads, so it overlaps only with those too small for any.
        boolean overlap = !BlasCalls.isWorthThreads(Math.pow(Math.max(matrix.rows(), matrix.columns()), 3));
        eigen = kernels.eigenSolver().begin(gram, overlap);
        size = Math.min(matrix.rows(), matrix.columns());
        trueValues = new double[kernels.items()][];
    }

    @Override
    public void values(Buffer floor, int limit, Buffer out) {
        HostBuffer values = HostBuffer.of(out);
        int wanted = Math.min(limit, size);
        if (!squared) {
            knownValues(out);
            return;
        }
        eigen.values(HostBuffer.of(floor), wanted, values);
        kernels.forEachItem((double) matrix.size() * size, item -> {
            if (trueValues[item] == null
                    && !isAccurate(values, item, HostBuffer.of(floor).get(item, 0), wanted)) {
                trueValues[item] = kernels.trueSvd(matrix, item, null);
            }
            double[] known = trueValues[item];
            for (int j = 0; j < size; j++) {
                values.set(item, j, known != null ? known[j] : Math.sqrt(Math.max(0, values.get(item, j))));
            }
        });
    }

    @Override
    public boolean knownValues(Buffer out) {
        HostBuffer values = HostBuffer.of(out);
        // The solver would square a floor, so it gets none.
        HostBuffer none = kernels.allocate(1, 1);
        kernels.fill(0, none);
        eigen.values(none, size, values);
        kernels.release(none);
        for (int item = 0; squared && item < kernels.items(); item++) {
            double largest = values.get(item, 0);
            boolean accurate =
                    CpuKernels.isInRange(largest) && values.get(item, size - 1) >= GramAccuracy.LEAST_KNOWN * largest;
            double[] known = trueValues[item];
            for (int j = 0; j < size; j++) {
                values.set(item, j, known != null ? known[j] : accurate ? Math.sqrt(values.get(item, j)) : Double.NaN);
            }
        }
        return true;
    }

    private static boolean isAccurate(HostBuffer eigenvalues, int item, double floor, int wanted) {
        return CpuKernels.isInRange(eigenvalues.get(item, 0))
                && GramAccuracy.suffices(j -> eigenvalues.get(item, j), floor, wanted);
    }

    @Override
    public Buffer rightVectors(Buffer count) {
        int most = 0;
        boolean anyFromGram = false;
        for (int item = 0; item < kernels.items(); item++) {
            most = Math.max(most, (int) HostBuffer.of(count).get(item, 0));
            anyFromGram |= trueValues[item] == null;
        }
        HostBuffer vectors = kernels.allocate(matrix.columns(), Math.min(most, size));
        if (most > 0) {
            if (anyFromGram) {
                eigen.vectors(vectors);
            }
            kernels.forEachItem((double) matrix.size() * size, item -> {
                if (trueValues[item] != null || Double.isNaN(vectors.get(item, 0))) {
                    writeTrueVectors(item, vectors);
                }
            });
        }
        return vectors;
    }

    private void writeTrueVectors(int item, HostBuffer out) {
        double[] vectors = new double[out.rows() * size];
        kernels.trueSvd(matrix, item, vectors);
        for (int i = 0; i < out.rows(); i++) {
            out.write(item, i * out.columns(), vectors, i * size, out.columns());
        }
    }

    @Override
    public void release() {
        eigen.release();
        kernels.release(gram);
    }
}
