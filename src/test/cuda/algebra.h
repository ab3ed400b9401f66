// What the stand-ins for cuBLAS and cuSOLVER share: OpenBLAS, and checks of column-major matrices.
#pragma once

#include <algorithm>
#include <cmath>

#include "standin.h"

extern "C" {
void openblas_set_num_threads(int);
void cblas_dgemm(int layout, int transA, int transB, int m, int n, int k, double alpha, const double* a, int lda,
                 const double* b, int ldb, double beta, double* c, int ldc);
void cblas_dtrsm(int layout, int side, int uplo, int trans, int diag, int m, int n, double alpha, const double* a,
                 int lda, double* b, int ldb);
void cblas_dsyrk(int layout, int uplo, int trans, int n, int k, double alpha, const double* a, int lda, double beta,
                 double* c, int ldc);
int LAPACKE_dpotrf(int layout, char uplo, int n, double* a, int lda);
int LAPACKE_dgeqrf(int layout, int m, int n, double* a, int lda, double* tau);
int LAPACKE_dsyev(int layout, char job, char uplo, int n, double* a, int lda, double* w);
int LAPACKE_dgesvd(int layout, char jobU, char jobVt, int m, int n, double* a, int lda, double* s, double* u, int ldu,
                   double* vt, int ldvt, double* superdiagonal);
}

namespace standin {

constexpr int COLUMN_MAJOR = 102;

inline int createLibraryHandle(void** handle, const char* kind) {
    requireHost(handle);
    // Threaded OpenBLAS can overflow the stack of a Java thread.
    openblas_set_num_threads(1);
    *handle = createHandle(kind);
    return 0;
}

inline void requireCount(int count) { require(count >= 1 && count <= 32768, "a batch has 1 to 32,768 items"); }

// Matrices that lie `stride` numbers apart.
inline void requireMatrices(const double* a, int rows, int columns, int lead, int64_t stride = 0, int count = 1) {
    require(rows >= 1 && columns >= 1 && lead >= rows, "a size or leading dimension is out of range");
    const int64_t span = stride * (count - 1) + int64_t(lead) * (columns - 1) + rows;
    require(span <= INT32_MAX, "a call spans 2^31 numbers or more");
    requireDevice(a, span * sizeof(double));
}

// Matrices whose addresses are in device memory.
inline void requireMatrixList(double* const* list, int rows, int columns, int lead, int count) {
    requireCount(count);
    requireDevice(list, count * sizeof(double*));
    for (int i = 0; i < count; i++) requireMatrices(list[i], rows, columns, lead);
}

inline void chargeQr(double m, double n) { charge(2 * m * n * n - 2 * n * n * n / 3, 2 * m * n); }

inline void requireFinite(const double* a, int rows, int columns, int lead) {
    for (int j = 0; j < columns; j++) {
        const double* column = a + int64_t(j) * lead;
        require(std::all_of(column, column + rows, [](double x) { return std::isfinite(x); }),
                "a factorisation of numbers that are not finite is undefined");
    }
}

}  // namespace standin
