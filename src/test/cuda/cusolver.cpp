// Stands in for libcusolver. It spoils whatever the real library may overwrite.
#include <vector>

#include "algebra.h"

using namespace standin;

namespace {

constexpr Codes SOLVER = {3 /* INVALID_VALUE */, 6 /* EXECUTION_FAILED */};
constexpr int LOWER = 0, VECTORS = 1;

int solverCall(const char* name, void* handle, const std::function<void()>& body) {
    return call(name, SOLVER, Needs::CONTEXT, [&] {
        requireHandle(handle, "cusolver");
        body();
        return 0;
    });
}

int workSize(int m, int n, int count = 1) { return (m + 3 * n) * count; }

// As reported for CuPy.
int eigenBatchWork(int n, int count) { return 65 * n * n * count; }

// The library's Jacobi solvers are counted at this many sweeps, as our own takes on random matrices of order 16.
constexpr double SWEEPS = 7;

void useWork(double* work, int size, int needed, int* info, int count = 1) {
    requireCount(count);
    require(size >= needed, "the work space is smaller than bufferSize said");
    requireDevice(work, size * sizeof(double));
    requireDevice(info, count * sizeof(int));
    poison(work, size * sizeof(double));
}

// Iterations square their entries, and the manual does not promise that they scale them first.
void requireModerate(const double* a, int rows, int columns, int lead) {
    requireFinite(a, rows, columns, lead);
    double largest = 0;
    for (int j = 0; j < columns; j++) {
        for (int i = 0; i < rows; i++) largest = std::max(largest, std::abs(a[int64_t(j) * lead + i]));
    }
    require(largest == 0 || (largest > 1e-100 && largest < 1e100), "the matrix is not scaled");
}

// An unconverged item holds plausible but wrong numbers.
int outcome(int info, bool unconverged, double* values) {
    if (unconverged) values[0] *= 1.5;
    return unconverged ? 1 : info;
}

int eigen(int job, int uplo, int n, double* a, int lda, double* w, bool unconverged) {
    require(uplo == LOWER, "only the lower triangle is modelled");
    requireMatrices(a, n, n, lda);
    requireMatrices(w, n, 1, n);
    requireModerate(a, n, n, lda);
    const int info = LAPACKE_dsyev(COLUMN_MAJOR, job == VECTORS ? 'V' : 'N', 'L', n, a, lda, w);
    for (int j = 0; j < n && job != VECTORS; j++) poison(a + int64_t(j) * lda, n * sizeof(double));
    return outcome(info, unconverged, w);
}

int cholesky(int uplo, int n, double* a, int lda) {
    require(uplo == LOWER, "only the lower triangle is modelled");
    requireFinite(a, n, n, lda);
    const int info = LAPACKE_dpotrf(COLUMN_MAJOR, 'L', n, a, lda);
    for (int j = 1; j < n; j++) poison(a + int64_t(j) * lda, j * sizeof(double));
    charge(std::pow(n, 3) / 3, double(n) * n);
    return info;
}

int svd(char jobU, char jobVt, int m, int n, double* a, int lda, double* s, double* u, int ldu, double* vt, int ldvt,
        bool unconverged) {
    requireMatrices(a, m, n, lda);
    requireMatrices(s, std::min(m, n), 1, m);
    requireModerate(a, m, n, lda);
    std::vector<double> superdiagonal(n);
    const int info = LAPACKE_dgesvd(COLUMN_MAJOR, jobU, jobVt, m, n, a, lda, s, u, ldu, vt, ldvt, superdiagonal.data());
    for (int j = 0; j < n; j++) poison(a + int64_t(j) * lda, m * sizeof(double));
    return outcome(info, unconverged, s);
}

void transpose(double* a, int n, int lead) {
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < j; i++) std::swap(a[j * lead + i], a[i * lead + j]);
    }
}

}  // namespace

#define HANDLE(create, destroy, kind)                                                                       \
    API create(void** handle) {                                                                             \
        return call(#create, SOLVER, Needs::CONTEXT, [&] { return createLibraryHandle(handle, kind); });    \
    }                                                                                                       \
    API destroy(void* handle) {                                                                             \
        return releasingCall(#destroy, SOLVER, Needs::CONTEXT, [&] { return destroyHandle(handle, kind), 0; }); \
    }

HANDLE(cusolverDnCreate, cusolverDnDestroy, "cusolver")
HANDLE(cusolverDnCreateGesvdjInfo, cusolverDnDestroyGesvdjInfo, "gesvdj")
HANDLE(cusolverDnCreateSyevjInfo, cusolverDnDestroySyevjInfo, "syevj")

API cusolverDnDpotrfBatched(void* handle, int uplo, int n, double* const* a, int lda, int* info, int count) {
    return solverCall(__func__, handle, [&] {
        requireMatrixList(a, n, n, lda, count);
        requireDevice(info, count * sizeof(int));
        for (int i = 0; i < count; i++) info[i] = cholesky(uplo, n, a[i], lda);
    });
}

API cusolverDnDpotrf_bufferSize(void* handle, int, int n, double*, int, int* size) {
    return solverCall(__func__, handle, [&] { *size = workSize(n, n); });
}

API cusolverDnDpotrf(void* handle, int uplo, int n, double* a, int lda, double* work, int size, int* info) {
    return solverCall(__func__, handle, [&] {
        useWork(work, size, workSize(n, n), info);
        requireMatrices(a, n, n, lda);
        *info = cholesky(uplo, n, a, lda);
    });
}

API cusolverDnDgeqrf_bufferSize(void* handle, int m, int n, double*, int, int* size) {
    return solverCall(__func__, handle, [&] { *size = workSize(m, n); });
}

API cusolverDnDgeqrf(void* handle, int m, int n, double* a, int lda, double* tau, double* work, int size, int* info) {
    return solverCall(__func__, handle, [&] {
        useWork(work, size, workSize(m, n), info);
        requireMatrices(a, m, n, lda);
        requireMatrices(tau, 1, std::min(m, n), 1);
        requireFinite(a, m, n, lda);
        // The real one need not write `info` when it succeeds.
        LAPACKE_dgeqrf(COLUMN_MAJOR, m, n, a, lda, tau);
        chargeQr(m, n);
    });
}

API cusolverDnDsyevd_bufferSize(void* handle, int, int, int n, double*, int, double*, int* size) {
    return solverCall(__func__, handle, [&] { *size = workSize(n, n); });
}

API cusolverDnDsyevd(void* handle, int job, int uplo, int n, double* a, int lda, double* w, double* work, int size,
                     int* info) {
    return solverCall(__func__, handle, [&] {
        useWork(work, size, workSize(n, n), info);
        *info = eigen(job, uplo, n, a, lda, w, knobs[UNCONVERGED_ITEM]);
        trace(job == VECTORS ? "syevd V" : "syevd N");
        charge(std::pow(n, 3) * (job == VECTORS ? 14 : 4) / 3, double(n) * n * (job == VECTORS ? 1.5 : 1));
    });
}

API cusolverDnDsyevjBatched_bufferSize(void* handle, int, int, int n, double*, int, double*, int* size, void* settings,
                                       int count) {
    return solverCall(__func__, handle, [&] {
        requireHandle(settings, "syevj");
        *size = eigenBatchWork(n, count);
    });
}

API cusolverDnDsyevjBatched(void* handle, int job, int uplo, int n, double* a, int lda, double* w, double* work,
                            int size, int* info, void* settings, int count) {
    return solverCall(__func__, handle, [&] {
        requireHandle(settings, "syevj");
        useWork(work, size, eigenBatchWork(n, count), info, count);
        for (int64_t i = 0; i < count; i++) {
            info[i] = eigen(job, uplo, n, a + i * lda * n, lda, w + i * n, knobs[UNCONVERGED_ITEM] == i + 1);
            charge(SWEEPS * 6 * n * n * n, 1.5 * n * n);
        }
    });
}

API cusolverDnDgesvd_bufferSize(void* handle, int m, int n, int* size) {
    return solverCall(__func__, handle, [&] { *size = workSize(m, n); });
}

API cusolverDnDgesvd(void* handle, signed char jobU, signed char jobVt, int m, int n, double* a, int lda, double* s,
                     double* u, int ldu, double* vt, int ldvt, double* work, int size, double* rwork, int* info) {
    return solverCall(__func__, handle, [&] {
        require(m >= n, "gesvd needs m >= n");
        require((jobU == 'S' || jobU == 'N') && (jobVt == 'S' || jobVt == 'N'), "only jobs S and N are modelled");
        require(ldu >= m && ldvt >= n, "a leading dimension is too small");
        useWork(work, size, workSize(m, n), info);
        if (rwork) requireDevice(rwork, (n - 1) * sizeof(double));
        if (jobU == 'S') requireMatrices(u, m, n, ldu);
        if (jobVt == 'S') requireMatrices(vt, n, n, ldvt);
        *info = svd(jobU, jobVt, m, n, a, lda, s, u, ldu, vt, ldvt, knobs[UNCONVERGED_ITEM]);
        trace(std::string("gesvd ") + char(jobU) + char(jobVt));
        // Golub and Van Loan's counts.
        const double tall = double(m) * n, square = double(n) * n, left = jobU == 'S', right = jobVt == 'S';
        charge(n * (tall * (4 + 10 * left) + square * (left ? 10 * right - 2 : right ? 8 : -4.0 / 3)),
               tall * (2 + left) + square * right);
    });
}

API cusolverDnDgesvdjBatched_bufferSize(void* handle, int, int m, int n, double*, int, double*, double*, int, double*,
                                        int, int* size, void* settings, int count) {
    return solverCall(__func__, handle, [&] {
        requireHandle(settings, "gesvdj");
        *size = workSize(m, n, count);
    });
}

API cusolverDnDgesvdjBatched(void* handle, int job, int m, int n, double* a, int lda, double* s, double* u, int ldu,
                             double* v, int ldv, double* work, int size, int* info, void* settings, int count) {
    return solverCall(__func__, handle, [&] {
        requireHandle(settings, "gesvdj");
        require(m <= 32 && n <= 32, "gesvdjBatched takes at most 32 x 32");
        useWork(work, size, workSize(m, n, count), info, count);
        requireMatrices(u, m, m, ldu, ldu * m, count);
        requireMatrices(v, n, n, ldv, ldv * n, count);
        const char vectors = job == VECTORS ? 'A' : 'N';
        trace(job == VECTORS ? "gesvdjBatched V" : "gesvdjBatched N");
        charge(count * SWEEPS * n * n * (6 * m + 3 * n * job), count * (2.0 * m * n + job * (m * m + n * n)));
        for (int64_t i = 0; i < count; i++) {
            double *left = u + i * ldu * m, *right = v + i * ldv * n;
            poison(left, m * sizeof(double));
            poison(right, n * sizeof(double));
            info[i] = svd(vectors, vectors, m, n, a + i * lda * n, lda, s + i * std::min(m, n), left, ldu, right, ldv,
                          knobs[UNCONVERGED_ITEM] == i + 1);
            transpose(right, n, ldv);
            if (knobs[SKEWED_ITEM] == i + 1) std::fill_n(left + (std::min(m, n) - 1) * ldu, m, 0.0);
        }
    });
}
