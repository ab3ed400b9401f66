// Simulates linear systems: row t of out = (row t - 1) * step + (row t of drive). One block a system.
#include "common.cuh"

DEVICE double advance(const double* state, const double* step, int size, int j, double drive) {
    for (int k = 0; k < size; k++) drive += state[k] * step[k * size + j];
    return drive;
}

// Keeps the step matrix and the last two states in size * (size + 2) shared numbers.
KERNEL propagate_shared(const double* step, const double* start, const double* drive, double* out, Index steps,
                        Index order) {
    const int size = (int)order;
    const Index item = blockIdx.x;
    double* states = shared + size * size;
    FOR_BLOCK(i, size * size) shared[i] = step[item * size * size + i];
    FOR_BLOCK(j, size) states[j] = start[item * size + j];
    for (Index t = 0; t < steps; t++) {
        __syncthreads();
        const Index row = (item * steps + t) * size;
        const int previous = t & 1 ? size : 0;
        FOR_BLOCK(j, size) {
            out[row + j] = states[size - previous + j] = advance(states + previous, shared, size, j, drive[row + j]);
        }
    }
}

KERNEL propagate_global(const double* step, const double* start, const double* drive, double* out, Index steps,
                        Index order) {
    const int size = (int)order;
    const Index item = blockIdx.x;
    const double* state = start + item * size;
    for (Index t = 0; t < steps; t++) {
        const Index row = (item * steps + t) * size;
        FOR_BLOCK(j, size) out[row + j] = advance(state, step + item * size * size, size, j, drive[row + j]);
        state = out + row;
        __syncthreads();
    }
}
