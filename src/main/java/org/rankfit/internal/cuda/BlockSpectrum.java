package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.DeviceBuffer.content;
import static org.rankfit.internal.cuda.DeviceBuffer.target;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.cuda.Tridiagonal.Source;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.Shortcuts;

/**
 * Leading values and vectors from each item's {@link Tridiagonal} form. Jacobi's SVD follows every kernel, and redoes
 * the items that ask for it, so the host never learns which they are.
 */
final class BlockSpectrum implements Shortcuts.PartialSvd {
    private final CudaKernels kernels;
    private final Buffer matrix;
    private final Source source;
    private final int size;
    private @Nullable Block memory;
    private @Nullable Tridiagonal tridiagonal;

    BlockSpectrum(CudaKernels kernels, Buffer matrix, Source source) {
        this.kernels = kernels;
        this.matrix = matrix;
        this.source = source;
        size = Math.min(matrix.rows(), matrix.columns());
    }

    private Tridiagonal forms(Operation op) {
        if (tridiagonal == null) {
            long doubles = op.items() * Tridiagonal.doubles(matrix.columns());
            memory = Objects.requireNonNullElseGet(memory, () -> op.block(doubles + op.items()));
            Tridiagonal forms =
                    new Tridiagonal(matrix.columns(), memory.address(), memory.address() + doubles * Double.BYTES);
            forms.form(op, source, content(matrix).view(op), matrix.rows());
            tridiagonal = forms;
        }
        return tridiagonal;
    }

    @Override
    public void values(Buffer floor, int limit, Buffer out) {
        kernels.run(op -> {
            View values = target(op, out);
            forms(op).leadingValues(op, source, content(floor).view(op), limit, values, size);
            redo(op, values, View.NONE);
        });
    }

    @Override
    public Buffer rightVectors(Buffer count) {
        return kernels.written(matrix.columns(), size, (op, out) -> findVectors(op, count, out, true));
    }

    @Override
    public @Nullable Buffer project(Buffer a, Buffer count) {
        if (!Tridiagonal.canProject(kernels.hardware(), matrix.columns(), size)) {
            return null;
        }
        return kernels.written(a.rows(), a.columns(), (op, out) -> {
            View vectors = View.rowMajor(op.doubles((long) op.items() * a.columns() * size), a.columns(), size);
            findVectors(op, count, vectors, false);
            forms(op)
                    .project(
                            op,
                            content(a).view(op),
                            a.rows(),
                            vectors,
                            size,
                            content(count).view(op),
                            out);
        });
    }

    private void findVectors(Operation op, Buffer count, View out, boolean padded) {
        forms(op).leadingVectors(op, content(count).view(op), out, size, padded);
        redo(op, View.NONE, out);
    }

    private void redo(Operation op, View values, View vectors) {
        TallSvd.of(op, content(matrix).view(op), matrix.rows(), matrix.columns(), View.NONE, values, vectors)
                .byJacobi(forms(op).needsSvd());
    }

    @Override
    public void release() {
        if (memory != null) {
            memory.release();
        }
    }
}
