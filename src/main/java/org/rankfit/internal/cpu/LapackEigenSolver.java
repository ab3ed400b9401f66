package org.rankfit.internal.cpu;

import static org.rankfit.internal.cpu.OpenBlasAlgebra.BLOCK;
import static org.rankfit.internal.cpu.OpenBlasAlgebra.COLUMN_MAJOR;
import static org.rankfit.internal.cpu.OpenBlasAlgebra.OUR_UPPER;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Futures;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.host.HostKernels;

/** LAPACK's tridiagonal reduction, then only the eigenvalues and eigenvectors that are asked for. For one lane. */
final class LapackEigenSolver implements EigenSolver {
    /** Above this order, divide and conquer finds all vectors sooner than MRRR finds a quarter of them. */
    private static final int GREATEST_SMALL = 256;

    private final HostKernels kernels;
    private final BlasCalls calls;

    LapackEigenSolver(HostKernels kernels, BlasCalls calls) {
        this.kernels = kernels;
        this.calls = calls;
    }

    @Override
    public void largest(HostBuffer symmetric, HostBuffer out) {
        int n = symmetric.rows();
        kernels.forEachItem(work(n), item -> {
            out.set(item, 0, Double.NaN);
            calls.run(work(n), scratch -> {
                Tridiagonal t = new Tridiagonal(n, scratch, symmetric.view(item));
                NativeArray values = scratch.doubles(n);
                boolean found = t.reduce()
                        && Blas.LAPACKE_dstebz_work(
                                        (byte) 'I',
                                        (byte) 'E',
                                        n,
                                        0,
                                        0,
                                        n,
                                        n,
                                        0,
                                        t.diagonal,
                                        t.beside,
                                        scratch.integers(1),
                                        scratch.integers(1),
                                        values,
                                        scratch.integers(n),
                                        scratch.integers(n),
                                        scratch.doubles(4L * n),
                                        scratch.integers(3L * n))
                                == 0;
                if (found) {
                    out.set(item, 0, values.get(0));
                }
                return found;
            });
        });
    }

    @Override
    public Eigenpairs begin(HostBuffer symmetric, boolean overlap) {
        return new Pairs(symmetric, overlap);
    }

    private static double work(int size) {
        return Math.pow(size, 3);
    }

    /** Keeps each item's reflectors in place of its matrix. */
    private final class Pairs implements Eigenpairs {
        private final HostBuffer reflectors;
        private final int n;

        /** Four rows: the diagonal, the entries beside it, the reflectors' factors, and the ascending eigenvalues. */
        private final HostBuffer bands;

        private final CompletableFuture<?> reduced;

        Pairs(HostBuffer symmetric, boolean overlap) {
            reflectors = symmetric;
            n = symmetric.rows();
            bands = kernels.allocate(4, n);
            reduced = kernels.startEachItem(work(n), overlap, item -> {
                if (!calls.run(work(n), scratch -> reduce(scratch, item))) {
                    Arrays.fill(HostBuffer.group(bands, item), Double.NaN);
                }
            });
        }

        private boolean reduce(Scratch scratch, int item) {
            double[] saved = HostBuffer.group(bands, item);
            Tridiagonal t = new Tridiagonal(n, scratch, reflectors.view(item));
            if (!t.reduce()) {
                return false;
            }
            t.matrix.get(HostBuffer.group(reflectors, item), 0, n * n);
            t.diagonal.get(saved, 0, n);
            t.beside.get(saved, n, n);
            t.factors.get(saved, 2 * n, n);
            int info = Blas.LAPACKE_dsterf_work(n, t.diagonal, t.beside);
            t.diagonal.get(saved, 3 * n, n);
            return info == 0;
        }

        @Override
        public void values(HostBuffer floor, int limit, HostBuffer out) {
            Futures.await(reduced);
            for (int item = 0; item < kernels.items(); item++) {
                for (int j = 0; j < out.rows(); j++) {
                    out.set(item, j, bands.get(item, 4 * n - 1 - j));
                }
            }
        }

        @Override
        public void vectors(HostBuffer out) {
            Futures.await(reduced);
            double work = 4.0 * n * out.size();
            kernels.forEachItem(work, item -> {
                if (Double.isNaN(bands.get(item, 0)) || !calls.run(work, scratch -> vectors(scratch, item, out))) {
                    Arrays.fill(HostBuffer.group(out, item), Double.NaN);
                }
            });
        }

        private boolean vectors(Scratch scratch, int item, HostBuffer out) {
            int k = out.columns();
            double[] saved = bands.view(item);
            Tridiagonal t = new Tridiagonal(n, scratch, reflectors.view(item));
            t.diagonal.put(saved, 0, n);
            t.beside.put(saved, n, n);
            t.factors.put(saved, 2 * n, n);
            NativeArray z = n > GREATEST_SMALL
                    ? null
                    : t.byInverseIteration(scratch, scratch.doubles(k).put(saved, 4 * n - k, k), k);
            if (z == null) {
                z = n > GREATEST_SMALL && 4 * k > n ? t.byDivision(scratch, k) : t.byRepresentations(scratch, k);
            }
            if (z == null) {
                return false;
            }
            boolean done = Blas.LAPACKE_dormtr_work(
                            COLUMN_MAJOR,
                            (byte) 'L',
                            OUR_UPPER,
                            (byte) 'N',
                            n,
                            k,
                            t.matrix,
                            n,
                            t.factors,
                            z,
                            n,
                            t.work,
                            t.workSize)
                    == 0;
            OpenBlasAlgebra.readReversedColumns(z, n, k, HostBuffer.group(out, item));
            return done;
        }

        @Override
        public void release() {
            // A failure has been thrown already, or concerns nobody.
            reduced.handle((done, failure) -> true).join();
            kernels.release(bands);
        }
    }

    /** The arguments of dsytrd. */
    private static final class Tridiagonal {
        /** What dormqr needs for its triangular factor, beside a panel. */
        private static final int FACTOR_SIZE = 65 * 64;

        final NativeArray matrix;
        final NativeArray diagonal;
        final NativeArray beside;
        final NativeArray factors;
        final NativeArray work;
        final int workSize;
        private final int n;
        private final double[] source;

        Tridiagonal(int n, Scratch scratch, double[] source) {
            this.n = n;
            this.source = source;
            matrix = scratch.copyOf(source, n * n);
            diagonal = scratch.doubles(n);
            beside = scratch.doubles(n);
            factors = scratch.doubles(n);
            workSize = BLOCK * n + FACTOR_SIZE;
            work = scratch.doubles(workSize);
        }

        /** The vectors of the k largest eigenvalues, ascending, or null. */
        @Nullable
        NativeArray byRepresentations(Scratch scratch, int k) {
            NativeArray z = scratch.doubles((long) n * k);
            NativeArray found = scratch.integers(1);
            NativeArray tryRelativeAccuracy = scratch.integers(1);
            tryRelativeAccuracy.setInt(0, 0);
            int info = Blas.LAPACKE_dstemr_work(
                    COLUMN_MAJOR,
                    (byte) 'V',
                    (byte) 'I',
                    n,
                    diagonal,
                    beside,
                    0,
                    0,
                    n - k + 1,
                    n,
                    found,
                    scratch.doubles(n),
                    z,
                    n,
                    k,
                    scratch.integers(2L * n),
                    tryRelativeAccuracy,
                    work,
                    workSize,
                    scratch.integers(10L * n),
                    10 * n);
            return info == 0 && found.getInt(0) == k ? z : null;
        }

        /** The same from those eigenvalues. It orthogonalises within clusters, which costs little in a small matrix. */
        @Nullable
        NativeArray byInverseIteration(Scratch scratch, NativeArray values, int k) {
            NativeArray z = scratch.doubles((long) n * k);
            NativeArray blocks = scratch.integers(n);
            NativeArray ends = scratch.integers(n);
            for (int j = 0; j < k; j++) {
                blocks.setInt((long) j * Integer.BYTES, 1);
            }
            ends.setInt(0, n);
            int info = Blas.LAPACKE_dstein_work(
                    COLUMN_MAJOR,
                    n,
                    diagonal,
                    beside,
                    k,
                    values,
                    blocks,
                    ends,
                    z,
                    n,
                    work,
                    scratch.integers(n),
                    scratch.integers(k));
            return info == 0 ? z : null;
        }

        /** The same, as the last k of all. */
        @Nullable
        NativeArray byDivision(Scratch scratch, int k) {
            NativeArray z = scratch.doubles((long) n * n);
            int size = Checks.elements("the workspace of an eigendecomposition", n + 4L, n + 1L);
            int integers = 3 + 5 * n;
            int info = Blas.LAPACKE_dstedc_work(
                    COLUMN_MAJOR,
                    (byte) 'I',
                    n,
                    diagonal,
                    beside,
                    z,
                    n,
                    scratch.doubles(size),
                    size,
                    scratch.integers(integers),
                    integers);
            return info == 0 ? z.from((long) n * (n - k)) : null;
        }

        /** In a Gram matrix, a finite trace vouches for every entry. */
        boolean reduce() {
            double trace = 0;
            for (int i = 0; i < n; i++) {
                trace += source[i * n + i];
            }
            return CpuKernels.isInRange(trace)
                    && Blas.LAPACKE_dsytrd_work(
                                    COLUMN_MAJOR, OUR_UPPER, n, matrix, n, diagonal, beside, factors, work, workSize)
                            == 0;
        }
    }
}
