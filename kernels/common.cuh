// What all kernels share. NVRTC has no standard headers, so there are no includes.
// Every parameter is made of 8-byte words, which lets the host pack them with no padding.
#pragma once

// Three blocks leave a thread 80 registers. Told no number of blocks, ptxas spills to fit more of them.
#define KERNEL extern "C" __global__ void __launch_bounds__(256, 3)
#define DEVICE static __device__ __forceinline__

// Spreads 0 ... count - 1 over the grid, or over one block, with neighbouring threads on neighbouring numbers.
#define FOR_GRID(i, count) \
    for (Index i = (Index)blockIdx.x * blockDim.x + threadIdx.x; i < (count); i += (Index)gridDim.x * blockDim.x)
#define FOR_BLOCK(i, count) for (int i = threadIdx.x; i < (count); i += blockDim.x)

typedef long long Index;

constexpr int WARP = 32;

extern __shared__ double shared[];

// One matrix for each item. A step of 0 repeats along that axis.
struct View {
    double* data;
    Index itemStep, rowStep, columnStep;
};

struct Entry {
    Index item;
    int row, column;
};

// Where a number lies in a batch of row-major items.
DEVICE Entry locate(Index flat, Index rows, Index columns) {
    const Index item = flat / (rows * columns);
    const unsigned within = (unsigned)(flat - item * rows * columns);
    return {item, (int)(within / (unsigned)columns), (int)(within % (unsigned)columns)};
}

DEVICE double& at(const View& view, Entry entry) {
    return view.data[entry.item * view.itemStep + entry.row * view.rowStep + entry.column * view.columnStep];
}

DEVICE double notANumber() { return __longlong_as_double(0x7ff8000000000000LL); }

DEVICE double infinity() { return __longlong_as_double(0x7ff0000000000000LL); }

// Unlike fmin and fmax, these pass NaN on.
DEVICE double smaller(double a, double b) { return a < b || isnan(a) ? a : b; }

DEVICE double larger(double a, double b) { return a > b || isnan(a) ? a : b; }

// The largest normal power of two that is at most |x|; 1 for zero, and NaN unless x is finite.
DEVICE double binade(double x) {
    if (!isfinite(x)) return notANumber();
    if (x == 0) return 1;
    const long long exponent = __double_as_longlong(x) & 0x7ff0000000000000LL;
    return __longlong_as_double(exponent == 0 ? 1LL << 52 : exponent);
}

// Sums over each team of adjacent threads, whose size is a power of two. Every thread of the warp must call this. All
// members of a team get the same bits.
DEVICE double teamSum(double x, int team) {
    for (int distance = team / 2; distance > 0; distance /= 2) x += __shfl_xor_sync(0xffffffffu, x, distance);
    return x;
}

// Visits the entries (i, j) of the block's item, with neighbouring threads on neighbouring addresses.
template <class Visit>
DEVICE void forEntries(const View& a, int rows, int columns, Visit visit) {
    const bool byRows = a.columnStep == 1;
    FOR_BLOCK(k, rows * columns) visit(byRows ? k / columns : k % rows, byRows ? k % columns : k / rows);
}

// The binade of the largest magnitude in the block's item, for every thread. It needs one number a warp as scratch.
DEVICE double scaleOf(const View& a, int rows, int columns, double* scratch) {
    double largest = 0;
    forEntries(a, rows, columns, [&](int i, int j) { largest = larger(largest, fabs(at(a, {blockIdx.x, i, j}))); });
    for (int distance = WARP / 2; distance > 0; distance /= 2) {
        largest = larger(largest, __shfl_xor_sync(0xffffffffu, largest, distance));
    }
    if (threadIdx.x % WARP == 0) scratch[threadIdx.x / WARP] = largest;
    __syncthreads();
    for (unsigned warp = 0; warp < blockDim.x / WARP; warp++) largest = larger(largest, scratch[warp]);
    __syncthreads();
    return binade(largest);
}
