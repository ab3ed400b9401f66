package org.rankfit.internal.cuda;

import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;

/** Launches reduce.cu. */
final class Reductions {
    private static final int MAX_WIDTH = 32;
    private static final int LEAST_TERMS_A_THREAD = 8;
    private static final int MOST_TERMS_A_THREAD = 64;

    private Reductions() {}

    /** What to fold: a formula on items of this shape. */
    record Terms(Formula formula, long rows, long columns) {}

    /** Returns scratch with each item's largest magnitude. */
    static long largestMagnitudes(Operation operation, View a, int rows, int columns) {
        long largest = operation.doubles(operation.items());
        Terms magnitudes = a.columnStep() == 1
                ? new Terms(Formula.of(a).map(Unary.ABS), rows, columns)
                : new Terms(Formula.of(a.transposed()).map(Unary.ABS), columns, rows);
        reduce(operation, Reduction.MAX, magnitudes, largest, operation.items(), (long) rows * columns, 1);
        return largest;
    }

    /**
     * Folds a[outer][length][inner] into out[outer][inner]. A long axis is cut into pieces, so that one large item keeps
     * the device busy too.
     */
    @SuppressWarnings("EnumOrdinal") // A test holds the kernel's enum to the same order.
    static void reduce(
            Operation operation, Reduction reduction, Terms a, long out, long outer, long length, int inner) {
        long width = Math.min(MAX_WIDTH, powerOfTwoAbove(inner));
        long depth = Math.min(Launch.THREADS / width, powerOfTwoAbove(parts(length, LEAST_TERMS_A_THREAD)));
        long pieceLength = depth * MOST_TERMS_A_THREAD;
        long pieces = parts(length, pieceLength);
        long target = pieces == 1 ? out : operation.doubles(outer * pieces * inner);
        long threads = outer * pieces * parts(inner, width) * width * depth;
        operation
                .launch(Kernel.REDUCE)
                .with(reduction.ordinal())
                .with(a.formula)
                .with(a.rows, a.columns, target, outer, length, inner, pieceLength, width, depth)
                .start(parts(threads, Launch.THREADS), threads, Launch.THREADS);
        if (pieces > 1) {
            Terms ofPieces = new Terms(Formula.of(new View(target, pieces * inner, inner, 1)), pieces, inner);
            Reduction merging = reduction == Reduction.SUM_OF_SQUARES ? Reduction.SUM : reduction;
            reduce(operation, merging, ofPieces, out, outer, pieces, inner);
        }
    }

    private static long parts(long total, long part) {
        return (total + part - 1) / part;
    }

    private static long powerOfTwoAbove(long least) {
        return Long.highestOneBit(2 * least - 1);
    }
}
