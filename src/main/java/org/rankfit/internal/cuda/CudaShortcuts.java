package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.DeviceBuffer.content;
import static org.rankfit.internal.cuda.DeviceBuffer.target;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.cuda.Tridiagonal.Source;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.GramSums;
import org.rankfit.internal.seam.Kernels.Operand;
import org.rankfit.internal.seam.Shortcuts;

/** Chooses, by the size of a batch and of its items, between one block an item and the libraries. */
final class CudaShortcuts implements Shortcuts {
    private final CudaKernels kernels;

    CudaShortcuts(CudaKernels kernels) {
        this.kernels = kernels;
    }

    @Override
    public boolean invert(Buffer r, Buffer out) {
        boolean fits = Triangles.fitsSharedMemory(kernels.hardware(), r.rows(), r.rows());
        if (fits) {
            kernels.run(op -> DeviceBuffer.of(out).take(Value.solved(op, content(r), false, null)));
        }
        return fits;
    }

    @Override
    public boolean spectralNorm(Operand a, Buffer out) {
        Operand tall = a.rows() < a.columns() ? a.transpose() : a;
        if (isLarge(tall.columns())) {
            LibrarySpectrum spectrum = new LibrarySpectrum(kernels, tall);
            try {
                spectrum.writeLargest(out);
            } finally {
                spectrum.release();
            }
            return true;
        }
        kernels.run(op -> {
            Value triangle = content(a.buffer()).uninverted();
            long norms = target(op, out).address();
            if (triangle != null && Tridiagonal.canInvert(op.hardware(), a.rows())) {
                Tridiagonal.spectralNorm(op, Source.GRAM_OF_INVERSE, triangle.view(op), a.rows(), a.rows(), norms);
            } else {
                View stored = content(a.buffer()).view(op);
                View view = tall.transposed() ? stored.transposed() : stored;
                Tridiagonal.spectralNorm(op, Source.GRAM, view, tall.rows(), tall.columns(), norms);
            }
        });
        return true;
    }

    @Override
    public @Nullable PartialSvd partialSvd(Buffer a) {
        // The Gram matrix of a wide matrix would be larger than the matrix itself.
        if (a.columns() > 2L * a.rows()) {
            return null;
        }
        return isLarge(a.columns())
                ? new LibrarySpectrum(kernels, new Operand(a, false, false))
                : new BlockSpectrum(kernels, a, Source.GRAM);
    }

    @Override
    public @Nullable PartialSvd partialEigen(Buffer symmetric) {
        return isLarge(symmetric.rows()) ? null : new BlockSpectrum(kernels, symmetric, Source.SYMMETRIC);
    }

    @Override
    public TrialSums trialSums(GramSums.Plan plan) {
        return new DeviceSums(kernels, plan);
    }

    private boolean isLarge(int order) {
        return Routes.iteratesEach(kernels.items(), order);
    }
}
