package org.rankfit.internal.cpu;

import static org.rankfit.internal.cpu.Blas.CblasNoTrans;
import static org.rankfit.internal.cpu.Blas.CblasRowMajor;
import static org.rankfit.internal.cpu.Blas.CblasTrans;

import java.lang.ref.Reference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.seam.RowMap;
import org.rankfit.internal.seam.Shortcuts;

/** A map whose matrices stay in native memory. Blocks that are off the heap are not copied at all. */
final class BlasRowMap implements Shortcuts.MappedRows {
    private final BlasCalls calls;
    private final RowMap.Plan plan;
    private final Scratch memory = new Scratch();
    private final @Nullable NativeArray right;
    private final NativeArray left;
    private final NativeArray offset;

    BlasRowMap(BlasCalls calls, RowMap.Plan plan) {
        this.calls = calls;
        this.plan = plan;
        try {
            right = plan.right() == null ? null : copyOf(plan.right());
            left = copyOf(plan.left());
            offset = copyOf(plan.offset());
        } catch (RuntimeException e) {
            memory.free();
            throw e;
        }
    }

    private NativeArray copyOf(Dense matrix) {
        return memory.copyOf(matrix.values(), matrix.values().length);
    }

    @Override
    public void apply(RowBlock in, RowBlock out) {
        int inSize = in.values().limit();
        int outSize = out.values().limit();
        calls.run(2.0 * in.rows() * plan.entries(), scratch -> {
            NativeArray x = in.isOffHeap() ? NativeArray.over(in.values()) : scratch.doubles(inSize);
            NativeArray y = out.isOffHeap() ? NativeArray.over(out.values()) : scratch.doubles(outSize);
            if (!in.isOffHeap()) {
                x.asBuffer(inSize).put(0, in.values(), 0, inSize);
            }
            try {
                multiply(in.rows(), x, y, scratch);
            } finally {
                Reference.reachabilityFence(in);
                Reference.reachabilityFence(out);
            }
            if (!out.isOffHeap()) {
                out.values().put(0, y.asBuffer(outSize), 0, outSize);
            }
            return true;
        });
    }

    private void multiply(int rows, NativeArray x, NativeArray y, Scratch scratch) {
        int d = plan.columnsIn();
        int k = plan.left().columns();
        int n = plan.columnsOut();
        NativeArray inner = x;
        if (right != null) {
            inner = scratch.doubles((long) rows * k);
            Blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, k, d, 1, x, d, right, k, 0, inner, k);
        }
        double[] ones = new double[rows];
        Arrays.fill(ones, 1);
        Blas.cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, n, k, 1, inner, k, left, k, 0, y, n);
        Blas.cblas_dger(CblasRowMajor, rows, n, 1, scratch.copyOf(ones, rows), 1, offset, 1, y, n);
    }

    @Override
    public void release() {
        memory.free();
    }
}
