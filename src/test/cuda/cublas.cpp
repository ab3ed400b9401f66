// Stands in for libcublas.
#include "algebra.h"

using namespace standin;

namespace {

constexpr Codes BLAS = {7 /* INVALID_VALUE */, 13 /* EXECUTION_FAILED */};

// Picks the CBLAS constant for a cuBLAS one that is 0 or 1.
int choose(int flag, int ifZero, int ifOne) {
    require(flag == 0 || flag == 1, "a mode is out of range");
    return flag ? ifOne : ifZero;
}

int transposition(int operation) { return choose(operation, 111, 112); }

}  // namespace

API cublasCreate_v2(void** handle) {
    return call(__func__, BLAS, Needs::CONTEXT, [&] { return createLibraryHandle(handle, "cublas"); });
}

API cublasDestroy_v2(void* handle) {
    return releasingCall(__func__, BLAS, Needs::CONTEXT, [&] { return destroyHandle(handle, "cublas"), 0; });
}

API cublasDgemmStridedBatched(void* handle, int transA, int transB, int m, int n, int k, const double* alpha,
                              const double* a, int lda, int64_t strideA, const double* b, int ldb, int64_t strideB,
                              const double* beta, double* c, int ldc, int64_t strideC, int count) {
    return call(__func__, BLAS, Needs::CONTEXT, [&] {
        requireHandle(handle, "cublas");
        requireCount(count);
        requireHost(alpha);
        requireHost(beta);
        requireMatrices(a, transA ? k : m, transA ? m : k, lda, strideA, count);
        requireMatrices(b, transB ? n : k, transB ? k : n, ldb, strideB, count);
        requireMatrices(c, m, n, ldc, strideC, count);
        require(c != a && c != b && (count == 1 || strideC >= int64_t(ldc) * n), "the results overlap something");
        for (int i = 0; i < count; i++) {
            cblas_dgemm(COLUMN_MAJOR, transposition(transA), transposition(transB), m, n, k, *alpha, a + i * strideA,
                        lda, b + i * strideB, ldb, *beta, c + i * strideC, ldc);
        }
        return 0;
    });
}

API cublasDtrsmBatched(void* handle, int right, int upper, int trans, int unit, int m, int n, const double* alpha,
                       double* const* a, int lda, double* const* b, int ldb, int count) {
    return call(__func__, BLAS, Needs::CONTEXT, [&] {
        requireHandle(handle, "cublas");
        requireHost(alpha);
        requireMatrixList(a, right ? n : m, right ? n : m, lda, count);
        requireMatrixList(b, m, n, ldb, count);
        for (int i = 0; i < count; i++) {
            cblas_dtrsm(COLUMN_MAJOR, choose(right, 141, 142), choose(upper, 122, 121), transposition(trans),
                        choose(unit, 131, 132), m, n, *alpha, a[i], lda, b[i], ldb);
        }
        return 0;
    });
}

API cublasDgeqrfBatched(void* handle, int m, int n, double* const* a, int lda, double* const* tau, int* info,
                        int count) {
    return call(__func__, BLAS, Needs::CONTEXT, [&] {
        requireHandle(handle, "cublas");
        requireHost(info);
        requireMatrixList(a, m, n, lda, count);
        requireMatrixList(tau, 1, std::min(m, n), 1, count);
        for (int i = 0; i < count; i++) {
            requireFinite(a[i], m, n, lda);
            *info = LAPACKE_dgeqrf(COLUMN_MAJOR, m, n, a[i], lda, tau[i]);
        }
        return 0;
    });
}
