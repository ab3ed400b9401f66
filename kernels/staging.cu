// What goes before and after a cuBLAS or cuSOLVER factorisation, so that no status is read back.
// `largest` holds each item's largest magnitude, which is not finite if any of its entries is not.
#include "common.cuh"

KERNEL point_at_items(double* first, Index size, double** pointers, Index count) {
    FOR_GRID(item, count) pointers[item] = first + item * size;
}

// Copies to column-major order, scaled near 1 on request. The libraries do not say what they do with NaN, so an item
// that is not finite becomes the identity. It clears `info`, which a library need not write when it succeeds.
KERNEL stage(View from, const double* largest, int* info, Index scaled, double* out, Index rows, Index columns,
             Index count) {
    FOR_GRID(i, count) {
        const Entry transposed = locate(i, columns, rows);
        const Entry entry = {transposed.item, transposed.column, transposed.row};
        const double scale = binade(largest[entry.item]);
        if (entry.row == 0 && entry.column == 0) info[entry.item] = 0;
        out[i] = isnan(scale) ? (entry.row == entry.column ? 1.0 : 0.0) : at(from, entry) / (scaled ? scale : 1);
    }
}

// Copies a result to row-major order, with NaN for an item that was not finite or whose `info` is not 0.
KERNEL unstage(View from, const double* largest, const int* info, Index scaled, Index upper, double* out, Index rows,
               Index columns, Index count) {
    FOR_GRID(i, count) {
        const Entry entry = locate(i, rows, columns);
        const double scale = binade(largest[entry.item]);
        if (isnan(scale) || info[entry.item] != 0) {
            out[i] = notANumber();
        } else {
            out[i] = upper && entry.column < entry.row ? 0 : at(from, entry) * (scaled ? scale : 1);
        }
    }
}

// Sets the `info` of each item whose columns are not orthonormal. One block an item, and one thread a pair of columns.
KERNEL flag_skewed(View vectors, int* info, Index rows, Index columns) {
    bool skewed = false;
    FOR_BLOCK(pair, columns * columns) {
        const int p = pair / (int)columns, q = pair % (int)columns;
        double gap = p == q ? -1 : 0;
        for (int k = 0; k < rows; k++) gap += at(vectors, {blockIdx.x, k, p}) * at(vectors, {blockIdx.x, k, q});
        skewed |= !(fabs(gap) <= 1e-13);
    }
    if (__syncthreads_or(skewed) && threadIdx.x == 0) info[blockIdx.x] = 1;
}
