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

int multiply(void* handle, int transA, int transB, int m, int n, int k, const double* alpha, const double* a, int lda,
             int64_t strideA, const double* b, int ldb, int64_t strideB, const double* beta, double* c, int ldc,
             int64_t strideC, int count) {
    requireHandle(handle, "cublas");
    requireCount(count);
    requireHost(alpha);
    requireHost(beta);
    requireMatrices(a, transA ? k : m, transA ? m : k, lda, strideA, count);
    requireMatrices(b, transB ? n : k, transB ? k : n, ldb, strideB, count);
    requireMatrices(c, m, n, ldc, strideC, count);
    require(c != a && c != b && (count == 1 || strideC >= int64_t(ldc) * n), "the results overlap something");
    for (int i = 0; i < count; i++) {
        cblas_dgemm(COLUMN_MAJOR, transposition(transA), transposition(transB), m, n, k, *alpha, a + i * strideA, lda,
                    b + i * strideB, ldb, *beta, c + i * strideC, ldc);
    }
    const double left = double(m) * k * (strideA ? count : 1), right = double(n) * k * (strideB ? count : 1);
    charge(2.0 * m * n * k * count, left + (a == b ? 0 : right) + double(m) * n * count * (*beta == 0 ? 1 : 2));
    return 0;
}

void solve(int right, int upper, int trans, int unit, int m, int n, double alpha, const double* a, int lda, double* b,
           int ldb) {
    cblas_dtrsm(COLUMN_MAJOR, choose(right, 141, 142), choose(upper, 122, 121), transposition(trans),
                choose(unit, 131, 132), m, n, alpha, a, lda, b, ldb);
    const double order = right ? n : m;
    charge(order * m * n, order * order / 2 + 2.0 * m * n);
}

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
        return multiply(handle, transA, transB, m, n, k, alpha, a, lda, strideA, b, ldb, strideB, beta, c, ldc, strideC,
                        count);
    });
}

API cublasDgemm_v2(void* handle, int transA, int transB, int m, int n, int k, const double* alpha, const double* a,
                   int lda, const double* b, int ldb, const double* beta, double* c, int ldc) {
    return call(__func__, BLAS, Needs::CONTEXT, [&] {
        return multiply(handle, transA, transB, m, n, k, alpha, a, lda, 0, b, ldb, 0, beta, c, ldc, 0, 1);
    });
}

API cublasDsyrk_v2(void* handle, int upper, int trans, int n, int k, const double* alpha, const double* a, int lda,
                   const double* beta, double* c, int ldc) {
    return call(__func__, BLAS, Needs::CONTEXT, [&] {
        requireHandle(handle, "cublas");
        requireHost(alpha);
        requireHost(beta);
        requireMatrices(a, trans ? k : n, trans ? n : k, lda);
        requireMatrices(c, n, n, ldc);
        cblas_dsyrk(COLUMN_MAJOR, choose(upper, 122, 121), transposition(trans), n, k, *alpha, a, lda, *beta, c, ldc);
        charge(double(n) * n * k, double(n) * k + double(n) * n * (*beta == 0 ? 0.5 : 1));
        return 0;
    });
}

API cublasDtrsm_v2(void* handle, int right, int upper, int trans, int unit, int m, int n, const double* alpha,
                   const double* a, int lda, double* b, int ldb) {
    return call(__func__, BLAS, Needs::CONTEXT, [&] {
        requireHandle(handle, "cublas");
        requireHost(alpha);
        requireMatrices(a, right ? n : m, right ? n : m, lda);
        requireMatrices(b, m, n, ldb);
        return solve(right, upper, trans, unit, m, n, *alpha, a, lda, b, ldb), 0;
    });
}

API cublasDtrsmBatched(void* handle, int right, int upper, int trans, int unit, int m, int n, const double* alpha,
                       double* const* a, int lda, double* const* b, int ldb, int count) {
    return call(__func__, BLAS, Needs::CONTEXT, [&] {
        requireHandle(handle, "cublas");
        requireHost(alpha);
        requireMatrixList(a, right ? n : m, right ? n : m, lda, count);
        requireMatrixList(b, m, n, ldb, count);
        for (int i = 0; i < count; i++) solve(right, upper, trans, unit, m, n, *alpha, a[i], lda, b[i], ldb);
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
            chargeQr(m, n);
        }
        return 0;
    });
}
