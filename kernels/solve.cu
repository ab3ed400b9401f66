// Triangular solves in shared memory: a block for each item, and a thread for each column.
#include "formula.cuh"
#include "triangle.cuh"

// Solves R out = b or R^T out = b; a b with no data is the identity. Each entry is then replaced by a formula, which may
// read it. It needs packed(n) + n * blockDim.x numbers.
KERNEL solve(View r, Index transposed, View b, Formula then, View out, Index order, Index columns) {
    const int n = (int)order, stride = blockDim.x;
    double* x = shared + packed(n) + threadIdx.x;
    loadTriangle(r, n, 1, shared);
    __syncthreads();
    FOR_BLOCK(j, columns) {
        if (b.data) {
            for (int i = 0; i < n; i++) x[i * stride] = at(b, {blockIdx.x, i, j});
            substitute(shared, n, transposed, x, stride);
        } else {
            invertColumn(shared, n, j, x, stride);
        }
        for (int i = 0; i < n; i++) {
            const Entry entry = {blockIdx.x, i, j};
            at(out, entry) = x[i * stride];
            if (then.length > 1) at(out, entry) = valueOf(then, entry);
        }
    }
}
