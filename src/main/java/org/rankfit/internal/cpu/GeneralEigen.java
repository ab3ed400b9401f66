package org.rankfit.internal.cpu;

import static org.rankfit.internal.cpu.OpenBlasAlgebra.BLOCK;
import static org.rankfit.internal.cpu.OpenBlasAlgebra.COLUMN_MAJOR;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Shortcuts.Eigenpairs;

/** The eigenproblem of a matrix that is not symmetric, by LAPACK's dgeev, which balances it first. */
final class GeneralEigen {
    /** What the blocked Hessenberg reduction and the multishift QR need beside their panels. */
    private static final int SPARE_WORK = 1 << 16;

    private GeneralEigen() {}

    /** Null if the QR iteration does not converge. */
    static @Nullable Eigenpairs solve(BlasCalls calls, Dense square, boolean withVectors) {
        int n = square.rows();
        Dense parts = new Dense(2, n);
        Dense packed = new Dense(withVectors ? n : 0, n);
        int workSize = 6 * BLOCK * n + SPARE_WORK;
        boolean converged = calls.run(10 * Math.pow(n, 3), scratch -> {
            // LAPACK sees the transpose, which has the same eigenvalues.
            NativeArray matrix = scratch.copyOf((withVectors ? square.transpose() : square).values(), n * n);
            NativeArray values = scratch.doubles(2L * n);
            NativeArray vectors = scratch.doubles(packed.values().length + 1L);
            int info = Blas.LAPACKE_dgeev_work(
                    COLUMN_MAJOR,
                    (byte) 'N',
                    (byte) (withVectors ? 'V' : 'N'),
                    n,
                    matrix,
                    n,
                    values,
                    values.from(n),
                    vectors,
                    1,
                    vectors,
                    n,
                    scratch.doubles(workSize),
                    workSize);
            values.get(parts.values(), 0, 2 * n);
            vectors.get(packed.values(), 0, packed.values().length);
            return info == 0;
        });
        return converged ? new Eigenpairs(parts.transpose(), unpacked(packed, parts.row(1))) : null;
    }

    /** LAPACK stores the vectors of a complex pair once, as the real and the imaginary part of the first. */
    private static Dense unpacked(Dense packed, double[] imaginary) {
        Dense vectors = new Dense(packed.columns(), 2 * packed.rows());
        for (int j = 0; j < packed.rows(); j++) {
            double sign = Math.signum(imaginary[j]);
            int first = sign < 0 ? j - 1 : j;
            for (int i = 0; i < packed.columns(); i++) {
                vectors.set(i, 2 * j, packed.get(first, i));
                vectors.set(i, 2 * j + 1, sign == 0 ? 0 : sign * packed.get(first + 1, i));
            }
        }
        return vectors;
    }
}
