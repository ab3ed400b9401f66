package org.rankfit.internal.cpu;

import static org.rankfit.internal.cpu.Blas.CblasNoTrans;
import static org.rankfit.internal.cpu.Blas.CblasRowMajor;
import static org.rankfit.internal.cpu.Blas.CblasTrans;
import static org.rankfit.internal.cpu.Blas.CblasUpper;

import java.util.ArrayList;
import java.util.List;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.host.HostKernels;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.DeviceMemoryException;
import org.rankfit.internal.seam.ProductSums.Part;
import org.rankfit.internal.seam.ProductSums.Plan;
import org.rankfit.internal.seam.Shortcuts;

/** Sums that stay in native memory, so that a chunk is copied once and nothing comes back. For one lane. */
final class BlasSums implements Shortcuts.RunningSums {
    private final HostKernels kernels;
    private final BlasCalls calls;
    private final Plan plan;
    private final Scratch memory = new Scratch();

    /** For each part, its items one after another. A Gram matrix has only its upper triangle. */
    private final List<NativeArray> sums = new ArrayList<>();

    BlasSums(HostKernels kernels, BlasCalls calls, Plan plan) {
        this.kernels = kernels;
        this.calls = calls;
        this.plan = plan;
        try {
            for (Part part : plan.parts()) {
                sums.add(memory.doubles(kernels.items() * size(part)).zero());
            }
        } catch (DeviceMemoryException e) {
            memory.free();
            throw e;
        }
    }

    @Override
    public void add(Buffer x, Buffer y) {
        int rows = x.rows();
        double work = 2.0 * rows * plan.dx() * (plan.dx() + plan.dy());
        kernels.forEachItem(
                work,
                item -> calls.run(work, scratch -> {
                    NativeArray xs = scratch.copyOf(HostBuffer.group(x, item), rows * plan.dx());
                    NativeArray ys = scratch.copyOf(HostBuffer.group(y, item), rows * plan.dy());
                    for (int i = 0; i < sums.size(); i++) {
                        Part part = plan.parts().get(i);
                        add(part, rows, part.left(xs, ys), part.right(xs, ys), sum(i, item));
                    }
                    return true;
                }));
    }

    private void add(Part part, int depth, NativeArray left, NativeArray right, NativeArray sum) {
        int m = plan.rows(part);
        int n = plan.columns(part);
        if (part == Part.XY) {
            Blas.cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, m, n, depth, 1, left, m, right, n, 1, sum, n);
        } else {
            Blas.cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, n, depth, 1, left, n, 1, sum, n);
        }
    }

    @Override
    public void write(int index, Buffer out) {
        kernels.forEachItem(out.size(), item -> {
            sum(index, item).get(HostBuffer.group(out, item), 0, out.size());
            if (plan.parts().get(index) != Part.XY) {
                OpenBlasAlgebra.mirrorUpper(out.rows(), HostBuffer.group(out, item));
            }
        });
    }

    private NativeArray sum(int index, int item) {
        return sums.get(index).from(item * size(plan.parts().get(index)));
    }

    private long size(Part part) {
        return (long) plan.rows(part) * plan.columns(part);
    }

    @Override
    public void release() {
        memory.free();
    }
}
