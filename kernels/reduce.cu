// Sums and extremes of a formula along one axis. The order of the additions depends on an item's shape alone.
#include "formula.cuh"

// In the order of the Java enum of the same name.
enum class Reduction { SUM, SUM_OF_SQUARES, MIN, MAX };

DEVICE double merge(Reduction reduction, double a, double b) {
    return reduction == Reduction::MIN ? smaller(a, b) : reduction == Reduction::MAX ? larger(a, b) : a + b;
}

// Folds a[outer][length][inner] into out[outer][pieces][inner], where a piece is up to pieceLength long.
// A team of width x depth threads, both powers of two, takes `width` adjacent columns of one piece, so that its reads
// are contiguous. A block holds whole teams and needs one shared number a thread.
KERNEL reduce(Index kind, Formula a, Index rows, Index columns, double* out, Index outer, Index length, Index inner,
              Index pieceLength, Index width, Index depth) {
    const Reduction reduction = (Reduction)kind;
    const Index pieces = (length + pieceLength - 1) / pieceLength;
    const Index tiles = (inner + width - 1) / width;
    const Index team = ((Index)blockIdx.x * blockDim.x + threadIdx.x) / (width * depth);
    const Index column = team % tiles * width + threadIdx.x % (unsigned)width;
    const Index piece = team / tiles % pieces;
    const Index slab = team / tiles / pieces;
    const int level = threadIdx.x / (unsigned)width % (unsigned)depth;
    const bool active = slab < outer && column < inner;

    double folded = reduction == Reduction::MIN ? infinity() : reduction == Reduction::MAX ? -infinity() : 0;
    if (active) {
        const Index end = piece + 1 < pieces ? (piece + 1) * pieceLength : length;
        for (Index k = piece * pieceLength + level; k < end; k += depth) {
            const double x = valueOf(a, locate((slab * length + k) * inner + column, rows, columns));
            folded = merge(reduction, folded, reduction == Reduction::SUM_OF_SQUARES ? x * x : x);
        }
    }
    for (int half = (int)depth / 2; half > 0; half /= 2) {
        if (level >= half && level < 2 * half) shared[threadIdx.x] = folded;
        __syncthreads();
        if (level < half) folded = merge(reduction, folded, shared[threadIdx.x + half * width]);
    }
    if (active && level == 0) out[(slab * pieces + piece) * inner + column] = folded;
}
