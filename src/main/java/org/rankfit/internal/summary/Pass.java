package org.rankfit.internal.summary;

import java.util.List;
import java.util.stream.Stream;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.ProductSums;
import org.rankfit.internal.seam.Workspace;

/** Forms the {@link Scatter} of some rows, a chunk at a time. It keeps its chunks from call to call. */
final class Pass {
    private List<Dense> leftChunks = List.of();
    private List<Dense> rightChunks = List.of();

    /** Takes each item's chunks that start in the rows from {@code from} up to {@code to}. */
    Scatter run(
            Workspace device, List<Centring> left, List<Centring> right, int from, int to, int height, boolean whole) {
        ProductSums sums =
                ProductSums.of(device, left.get(0).width(), right.get(0).width(), true, whole);
        leftChunks = reuse(leftChunks, left.size(), height, left.get(0).width());
        rightChunks = reuse(rightChunks, right.size(), height, right.get(0).width());
        for (int first = from; first < to; first += height) {
            for (int i = 0; i < left.size(); i++) {
                left.get(i).gather(first, leftChunks.get(i));
                right.get(i).gather(first, rightChunks.get(i));
            }
            sums.add(leftChunks, rightChunks);
        }
        return Scatter.of(sums, whole);
    }

    /** Equal chunks, so that the last needs next to no padding. */
    static int chunkHeight(int rows, int most) {
        int chunks = (rows - 1) / most + 1;
        return (rows - 1) / chunks + 1;
    }

    private static List<Dense> reuse(List<Dense> chunks, int count, int rows, int columns) {
        return chunks.size() == count
                        && chunks.get(0).rows() == rows
                        && chunks.get(0).columns() == columns
                ? chunks
                : Stream.generate(() -> new Dense(rows, columns)).limit(count).toList();
    }
}
