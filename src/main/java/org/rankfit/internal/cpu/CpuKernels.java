package org.rankfit.internal.cpu;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Threads;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.host.HostKernels;
import org.rankfit.internal.host.Loops;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.GramSums;
import org.rankfit.internal.seam.Kernels.Operand;
import org.rankfit.internal.seam.ProductSums;
import org.rankfit.internal.seam.RowMap;
import org.rankfit.internal.seam.Shortcuts;

/** OpenBLAS on each item, with singular values taken from Gram matrices wherever that is accurate. */
public class CpuKernels extends HostKernels implements Shortcuts {
    private final OpenBlasAlgebra blas;

    public CpuKernels(Loops loops, Threads threads, int items) {
        this(new OpenBlasAlgebra(new BlasCalls(items == 1 ? threads.count() : 1)), loops, threads, items);
    }

    private CpuKernels(OpenBlasAlgebra blas, Loops loops, Threads threads, int items) {
        super(new AlgebraBySize(blas), loops, threads, items);
        this.blas = blas;
    }

    @Override
    public final Shortcuts shortcuts() {
        return this;
    }

    protected EigenSolver eigenSolver() {
        return new SmallEigenSolver(this, new LapackEigenSolver(this, blas.calls()));
    }

    @Override
    public RunningSums runningSums(ProductSums.Plan plan) {
        return new BlasSums(this, blas.calls(), plan);
    }

    @Override
    public @Nullable TrialSums trialSums(GramSums.Plan plan) {
        return new BlasGram(blas.calls(), plan, null);
    }

    @Override
    public @Nullable TrialSums trialSums(GramSums.Plan plan, Dense basis) {
        return new BlasGram(blas.calls(), plan, basis);
    }

    @Override
    public @Nullable MappedRows mappedRows(RowMap.Plan plan) {
        return new BlasRowMap(blas.calls(), plan);
    }

    @Override
    public boolean invert(Buffer r, Buffer out) {
        if (AlgebraBySize.isTiny((double) r.size() * r.rows() / 2)) {
            return false;
        }
        forEachItem(
                (double) r.size() * r.rows(),
                item -> blas.invert(r.rows(), HostBuffer.group(r, item), HostBuffer.group(out, item)));
        return true;
    }

    protected InverseNormBounds.Elimination elimination() {
        return InverseNormBounds::eliminate;
    }

    @Override
    public final boolean inverseNormBounds(Buffer r, Buffer out) {
        InverseNormBounds.write(this, elimination(), r, out);
        return true;
    }

    @Override
    public final boolean spectralNorm(Operand a, Buffer out) {
        HostBuffer norms = HostBuffer.of(out);
        HostBuffer gram = gram(a.rows() < a.columns() ? a.transpose() : a);
        try {
            eigenSolver().largest(gram, norms);
        } finally {
            release(gram);
        }
        for (int item = 0; item < items; item++) {
            double square = norms.get(item, 0);
            norms.set(item, 0, isInRange(square) ? Math.sqrt(square) : trueSvd(a.buffer(), item, null)[0]);
        }
        return true;
    }

    @Override
    public final @Nullable PartialSvd partialSvd(Buffer a) {
        // The Gram matrix of a wide matrix would be larger than the matrix itself.
        return a.columns() > 2L * a.rows() ? null : new GramSvd(this, a, gram(new Operand(a, false, false)), true);
    }

    @Override
    public final PartialSvd partialEigen(Buffer symmetric) {
        int size = symmetric.rows();
        HostBuffer copy = allocate(size, size);
        copy(new Window(symmetric, 0, size, 1), new Window(copy, 0, size, 1), size, size);
        return new GramSvd(this, symmetric, copy, false);
    }

    @Override
    public final @Nullable Eigenpairs eigenpairs(Dense square, boolean vectors) {
        return GeneralEigen.solve(blas.calls(), square, vectors);
    }

    static boolean isInRange(double largestEigenvalue) {
        return largestEigenvalue > EigenSolver.LEAST_SCALE && largestEigenvalue < EigenSolver.GREATEST_SCALE;
    }

    /** One item's singular values by LAPACK, and its right vectors if asked for. */
    final double[] trueSvd(Buffer a, int item, double @Nullable [] vectors) {
        double[] matrix = HostBuffer.of(a).view(item);
        double[] values = new double[Math.min(a.rows(), a.columns())];
        if (!Dense.isFinite(matrix, a.size()) || !blas.svd(a.rows(), a.columns(), matrix, null, values, vectors)) {
            Arrays.fill(values, Double.NaN);
            if (vectors != null) {
                Arrays.fill(vectors, Double.NaN);
            }
        }
        return values;
    }

    private HostBuffer gram(Operand a) {
        HostBuffer gram = allocate(a.columns(), a.columns());
        multiply(a.transpose(), a, gram);
        return gram;
    }
}
