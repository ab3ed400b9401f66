package org.rankfit.internal.cuda;

import org.rankfit.internal.seam.Reduction;

/** Launches reduce.cu. */
final class Reductions {
    /** Follows the seam's reductions in the kernel's enum. */
    private static final int MAX_MAGNITUDE = Reduction.values().length;

    private static final int MAX_WIDTH = 32;
    private static final int LEAST_TERMS_A_THREAD = 8;
    private static final int MOST_TERMS_A_THREAD = 64;

    private Reductions() {}

    /** Folds a[outer][length][inner] into out[outer][inner]. */
    @SuppressWarnings("EnumOrdinal") // A test holds the kernel's enum to the same order.
    static void reduce(Operation operation, Reduction reduction, long a, long out, long outer, long length, int inner) {
        Reduction ofPieces = reduction == Reduction.SUM_OF_SQUARES ? Reduction.SUM : reduction;
        fold(operation, reduction.ordinal(), ofPieces, a, out, outer, length, inner);
    }

    /** Returns scratch with each item's largest magnitude. The items must have no gaps. */
    static long largestMagnitudes(Operation operation, View a) {
        long largest = operation.doubles(operation.items());
        fold(operation, MAX_MAGNITUDE, Reduction.MAX, a.address(), largest, operation.items(), a.itemStep(), 1);
        return largest;
    }

    /** A long axis is cut into pieces, so that one large item keeps the device busy too. */
    private static void fold(
            Operation operation, int kind, Reduction ofPieces, long a, long out, long outer, long length, int inner) {
        long width = Math.min(MAX_WIDTH, powerOfTwoAbove(inner));
        long depth = Math.min(Launch.THREADS / width, powerOfTwoAbove(parts(length, LEAST_TERMS_A_THREAD)));
        long pieceLength = depth * MOST_TERMS_A_THREAD;
        long pieces = parts(length, pieceLength);
        long target = pieces == 1 ? out : operation.doubles(outer * pieces * inner);
        long threads = outer * pieces * parts(inner, width) * width * depth;
        operation
                .launch(Kernel.REDUCE)
                .with(kind, a, target, outer, length, inner, pieceLength, width, depth)
                .start(parts(threads, Launch.THREADS), threads, Launch.THREADS);
        if (pieces > 1) {
            reduce(operation, ofPieces, target, out, outer, pieces, inner);
        }
    }

    private static long parts(long total, long part) {
        return (total + part - 1) / part;
    }

    private static long powerOfTwoAbove(long least) {
        return Long.highestOneBit(2 * least - 1);
    }
}
