package org.rankfit.internal.cpu;

import com.sun.jna.Pointer;

/**
 * The functions of cblas.h and lapacke.h that we call, under their names there. {@link OpenBlas} binds each native
 * method to our own copy of the library. Call them only inside {@link BlasCalls#run}.
 */
final class Blas {
    static final int LAPACK_COL_MAJOR = 102;
    static final int CblasRowMajor = 101;
    static final int CblasNoTrans = 111;
    static final int CblasTrans = 112;
    static final int CblasUpper = 121;
    static final int CblasNonUnit = 131;
    static final int CblasLeft = 141;
    static final int CblasRight = 142;

    private Blas() {}

    static native void openblas_set_num_threads(int threads);

    static native String openblas_get_config();

    static native String openblas_get_corename();

    static native void cblas_daxpy(int n, double alpha, Pointer x, int incx, Pointer y, int incy);

    static native void cblas_dger(
            int layout, int m, int n, double alpha, Pointer x, int incx, Pointer y, int incy, Pointer a, int lda);

    static native void cblas_dgemm(
            int layout,
            int transA,
            int transB,
            int m,
            int n,
            int k,
            double alpha,
            Pointer a,
            int lda,
            Pointer b,
            int ldb,
            double beta,
            Pointer c,
            int ldc);

    static native void cblas_dsyrk(
            int layout,
            int uplo,
            int trans,
            int n,
            int k,
            double alpha,
            Pointer a,
            int lda,
            double beta,
            Pointer c,
            int ldc);

    static native void cblas_dtrmm(
            int layout,
            int side,
            int uplo,
            int trans,
            int diag,
            int m,
            int n,
            double alpha,
            Pointer a,
            int lda,
            Pointer b,
            int ldb);

    static native void cblas_dtrsm(
            int layout,
            int side,
            int uplo,
            int trans,
            int diag,
            int m,
            int n,
            double alpha,
            Pointer a,
            int lda,
            Pointer b,
            int ldb);

    static native int LAPACKE_dpotrf_work(int layout, byte uplo, int n, Pointer a, int lda);

    static native int LAPACKE_dtrtri_work(int layout, byte uplo, byte diag, int n, Pointer a, int lda);

    static native int LAPACKE_dgeqrt_work(
            int layout, int m, int n, int nb, Pointer a, int lda, Pointer t, int ldt, Pointer work);

    static native int LAPACKE_dsyevd_work(
            int layout,
            byte jobz,
            byte uplo,
            int n,
            Pointer a,
            int lda,
            Pointer w,
            Pointer work,
            int lwork,
            Pointer iwork,
            int liwork);

    static native int LAPACKE_dgeev_work(
            int layout,
            byte jobvl,
            byte jobvr,
            int n,
            Pointer a,
            int lda,
            Pointer wr,
            Pointer wi,
            Pointer vl,
            int ldvl,
            Pointer vr,
            int ldvr,
            Pointer work,
            int lwork);

    static native int LAPACKE_dgesdd_work(
            int layout,
            byte jobz,
            int m,
            int n,
            Pointer a,
            int lda,
            Pointer s,
            Pointer u,
            int ldu,
            Pointer vt,
            int ldvt,
            Pointer work,
            int lwork,
            Pointer iwork);

    static native int LAPACKE_dgesvd_work(
            int layout,
            byte jobu,
            byte jobvt,
            int m,
            int n,
            Pointer a,
            int lda,
            Pointer s,
            Pointer u,
            int ldu,
            Pointer vt,
            int ldvt,
            Pointer work,
            int lwork);

    static native int LAPACKE_dsytrd_work(
            int layout,
            byte uplo,
            int n,
            Pointer a,
            int lda,
            Pointer d,
            Pointer e,
            Pointer tau,
            Pointer work,
            int lwork);

    static native int LAPACKE_dsterf_work(int n, Pointer d, Pointer e);

    static native int LAPACKE_dstebz_work(
            byte range,
            byte order,
            int n,
            double vl,
            double vu,
            int il,
            int iu,
            double abstol,
            Pointer d,
            Pointer e,
            Pointer m,
            Pointer nsplit,
            Pointer w,
            Pointer iblock,
            Pointer isplit,
            Pointer work,
            Pointer iwork);

    static native int LAPACKE_dstedc_work(
            int layout,
            byte compz,
            int n,
            Pointer d,
            Pointer e,
            Pointer z,
            int ldz,
            Pointer work,
            int lwork,
            Pointer iwork,
            int liwork);

    static native int LAPACKE_dstein_work(
            int layout,
            int n,
            Pointer d,
            Pointer e,
            int m,
            Pointer w,
            Pointer iblock,
            Pointer isplit,
            Pointer z,
            int ldz,
            Pointer work,
            Pointer iwork,
            Pointer ifail);

    static native int LAPACKE_dstemr_work(
            int layout,
            byte jobz,
            byte range,
            int n,
            Pointer d,
            Pointer e,
            double vl,
            double vu,
            int il,
            int iu,
            Pointer m,
            Pointer w,
            Pointer z,
            int ldz,
            int nzc,
            Pointer isuppz,
            Pointer tryrac,
            Pointer work,
            int lwork,
            Pointer iwork,
            int liwork);

    static native int LAPACKE_dormtr_work(
            int layout,
            byte side,
            byte uplo,
            byte trans,
            int m,
            int n,
            Pointer a,
            int lda,
            Pointer tau,
            Pointer c,
            int ldc,
            Pointer work,
            int lwork);
}
