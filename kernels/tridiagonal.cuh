// The tridiagonal form T = Q^T G Q of a symmetric G, which one kernel leaves for the next.
#pragma once

#include "triangle.cuh"

// The rows of a matrix that are staged in shared memory at a time.
constexpr int PANEL = 16;
// What stands in for a zero pivot. G is scaled so that its norm is at least 1, or is zero.
constexpr double LEAST_PIVOT = 0x1p-200;

// Q = H[n-1] ... H[2], where H[k] = I - weights[k] v v^T, and v is the first k numbers of row k.
struct Form {
    double* data;
    int n;

    __device__ int size() const { return packed(n) + 4 * n + 2; }
    __device__ double* row(int i) const { return data + packed(i); }
    __device__ double* diagonal() const { return row(n); }
    __device__ double* beside() const { return diagonal() + n; }  // entry i joins i - 1 and i; entry 0 is zero
    __device__ double* weights() const { return beside() + n; }
    __device__ double* eigenvalues() const { return weights() + n; }  // the first known(), descending
    __device__ double& known() const { return eigenvalues()[n]; }
    __device__ double& scale() const { return eigenvalues()[n + 1]; }  // what the input was divided by; NaN if it failed
};

DEVICE Form formOfBlock(double* forms, Index order) {
    const Form first = {forms, (int)order};
    return {forms + (Index)blockIdx.x * first.size(), first.n};
}

DEVICE void copyTogether(const double* from, double* to, int count) {
    FOR_BLOCK(i, count) to[i] = from[i];
    __syncthreads();
}

// The next pivot of the LDL^T of a shifted T.
DEVICE double pivot(double shifted, double beside, double previous) {
    const double next = shifted - beside * beside / previous;
    return fabs(next) < LEAST_PIVOT ? -LEAST_PIVOT : next;
}
