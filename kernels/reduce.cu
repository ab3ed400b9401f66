// Sums and extremes along one axis. The order of the additions depends on an item's shape alone.
#include "common.cuh"

// In the order of the Java enum of the same name, and then one for the backend's own use.
enum Reduction { SUM, SUM_OF_SQUARES, MIN, MAX, MAX_MAGNITUDE };

DEVICE double term(Reduction reduction, double x) {
    return reduction == SUM_OF_SQUARES ? x * x : reduction == MAX_MAGNITUDE ? fabs(x) : x;
}

DEVICE double merge(Reduction reduction, double a, double b) {
    return reduction == SUM || reduction == SUM_OF_SQUARES ? a + b : reduction == MIN ? smaller(a, b) : larger(a, b);
}

// Folds a[outer][length][inner] into out[outer][pieces][inner], where a piece is up to pieceLength long.
// A team of width x depth threads, both powers of two, takes `width` adjacent columns of one piece, so that its reads
// are contiguous. A block holds whole teams and needs one shared number a thread.
KERNEL reduce(Index kind, const double* a, double* out, Index outer, Index length, Index inner, Index pieceLength,
              Index width, Index depth) {
    const Reduction reduction = (Reduction)kind;
    const Index pieces = (length + pieceLength - 1) / pieceLength;
    const Index tiles = (inner + width - 1) / width;
    const Index team = ((Index)blockIdx.x * blockDim.x + threadIdx.x) / (width * depth);
    const Index column = team % tiles * width + threadIdx.x % (unsigned)width;
    const Index piece = team / tiles % pieces;
    const Index slab = team / tiles / pieces;
    const int level = threadIdx.x / (unsigned)width % (unsigned)depth;
    const bool active = slab < outer && column < inner;

    double folded = reduction == MIN ? infinity() : reduction == MAX ? -infinity() : 0;
    if (active) {
        const Index end = piece + 1 < pieces ? (piece + 1) * pieceLength : length;
        for (Index k = piece * pieceLength + level; k < end; k += depth) {
            folded = merge(reduction, folded, term(reduction, a[(slab * length + k) * inner + column]));
        }
    }
    for (int half = (int)depth / 2; half > 0; half /= 2) {
        if (level >= half && level < 2 * half) shared[threadIdx.x] = folded;
        __syncthreads();
        if (level < half) folded = merge(reduction, folded, shared[threadIdx.x + half * width]);
    }
    if (active && level == 0) out[(slab * pieces + piece) * inner + column] = folded;
}
