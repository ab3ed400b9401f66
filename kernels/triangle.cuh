// Triangles that are packed row after row, and solves with them.
#pragma once

#include "common.cuh"

// Where row i of a packed lower triangle starts, and so the size of one of order i.
DEVICE int packed(int i) { return i * (i + 1) / 2; }

// Packs the upper triangle of the block's item, transposed.
DEVICE void loadTriangle(const View& r, int n, double factor, double* triangle) {
    forEntries(r, n, n, [&](int i, int j) {
        if (i <= j) triangle[packed(j) + i] = at(r, {blockIdx.x, i, j}) * factor;
    });
}

// Overwrites the first n numbers of x, which lie `stride` apart, with R^-1 x or R^-T x.
DEVICE void substitute(const double* triangle, int n, bool transposed, double* x, int stride) {
    for (int step = 0; step < n; step++) {
        const int i = transposed ? step : n - 1 - step;
        double rest = x[i * stride];
        if (transposed) {
            for (int k = 0; k < i; k++) rest -= triangle[packed(i) + k] * x[k * stride];
        } else {
            for (int k = i + 1; k < n; k++) rest -= triangle[packed(k) + i] * x[k * stride];
        }
        x[i * stride] = rest / triangle[packed(i) + i];
    }
}

// Writes column j of R^-1.
DEVICE void invertColumn(const double* triangle, int n, int j, double* x, int stride) {
    for (int i = 0; i < n; i++) x[i * stride] = i == j ? 1 : 0;
    substitute(triangle, j + 1, false, x, stride);
}
