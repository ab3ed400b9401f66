package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.DeviceBuffer.content;
import static org.rankfit.internal.cuda.DeviceBuffer.target;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.GramAccuracy;
import org.rankfit.internal.seam.Kernels.Operand;
import org.rankfit.internal.seam.Kernels.Window;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Shortcuts;
import org.rankfit.internal.seam.Unary;

/**
 * The SVD of large matrices from their Gram matrices, by syevd. The host reads the eigenvalues to see whether a true SVD
 * is needed, which costs little beside a call for each item.
 */
final class LibrarySpectrum implements Shortcuts.PartialSvd {
    private record Parts(Buffer values, Buffer vectors) {}

    private final CudaKernels kernels;
    private final Operand matrix;
    private final int size;
    private final List<DeviceBuffer> buffers = new ArrayList<>();
    private @Nullable Parts parts;
    private boolean exact;

    LibrarySpectrum(CudaKernels kernels, Operand matrix) {
        this.kernels = kernels;
        this.matrix = matrix;
        size = Math.min(matrix.rows(), matrix.columns());
    }

    void writeLargest(Buffer out) {
        copyCorner(fromGram(null), out);
    }

    @Override
    public void values(Buffer floor, int limit, Buffer out) {
        if (!exact && !isAccurate(download(parts().values), download(floor), Math.min(limit, size))) {
            Parts truth = new Parts(buffer(size, 1), buffer(matrix.columns(), size));
            kernels.svd(matrix.buffer(), null, truth.values, truth.vectors);
            parts = truth;
            exact = true;
        }
        copyCorner(parts().values, out);
    }

    /** An item that has failed is left so. */
    private static boolean isAccurate(double[][] values, double[][] floors, int wanted) {
        return IntStream.range(0, values.length).allMatch(item -> {
            double largest = values[item][0];
            return !(largest > 0 && floors[item][0] >= 0)
                    || GramAccuracy.suffices(
                            j -> Math.pow(values[item][j] / largest, 2), floors[item][0] / largest, wanted);
        });
    }

    @Override
    public Buffer rightVectors(Buffer count) {
        Buffer vectors = parts().vectors;
        Buffer out = kernels.allocate(matrix.columns(), size);
        copyCorner(vectors, out);
        return out;
    }

    private Parts parts() {
        if (parts == null) {
            Buffer vectors = buffer(matrix.columns(), matrix.columns());
            parts = new Parts(fromGram(vectors), vectors);
        }
        return parts;
    }

    /** Returns the singular values. The matrix is scaled first, so that no square leaves the range of a double. */
    private Buffer fromGram(@Nullable Buffer vectors) {
        Buffer a = matrix.buffer();
        int order = matrix.columns();
        Buffer largest = buffer(1, 1);
        kernels.reduce(Reduction.MAX, map(Unary.ABS, a), largest);
        Buffer scale = map(Unary.BINADE, largest);
        Operand scaled = new Operand(zip(Binary.DIVIDE, a, scale), matrix.transposed(), false);
        Buffer gram = buffer(order, order);
        kernels.multiply(scaled.transpose(), scaled, gram);
        Buffer eigenvalues = buffer(order, 1);
        kernels.run(op ->
                Factorisations.eigen(op, content(gram).view(op), order, target(op, eigenvalues), target(op, vectors)));
        kernels.release(scaled.buffer());
        kernels.release(gram);
        Buffer zero = buffer(1, 1);
        kernels.fill(0, zero);
        return zip(Binary.MULTIPLY, map(Unary.SQRT, zip(Binary.MAX, eigenvalues, zero)), scale);
    }

    private Buffer map(Unary function, Buffer a) {
        Buffer out = buffer(a.rows(), a.columns());
        kernels.map(function, a, out);
        return out;
    }

    private Buffer zip(Binary function, Buffer a, Buffer scalar) {
        Buffer out = buffer(a.rows(), a.columns());
        kernels.zip(function, a, scalar, out);
        return out;
    }

    private void copyCorner(Buffer from, Buffer out) {
        kernels.copy(
                new Window(from, 0, from.columns(), 1),
                new Window(out, 0, out.columns(), 1),
                out.rows(),
                out.columns());
    }

    private double[][] download(Buffer from) {
        double[][] items = new double[kernels.items()][from.size()];
        kernels.download(from, items);
        return items;
    }

    private Buffer buffer(int rows, int columns) {
        DeviceBuffer buffer = kernels.allocate(rows, columns);
        buffers.add(buffer);
        return buffer;
    }

    @Override
    public void release() {
        buffers.forEach(DeviceBuffer::release);
    }
}
