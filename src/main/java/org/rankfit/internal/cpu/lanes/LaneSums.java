package org.rankfit.internal.cpu.lanes;

import static org.rankfit.internal.host.HostBuffer.group;

import java.util.ArrayList;
import java.util.List;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.Kernels.Operand;
import org.rankfit.internal.seam.ProductSums.Part;
import org.rankfit.internal.seam.ProductSums.Plan;
import org.rankfit.internal.seam.Shortcuts;

/** Sums that {@link Products} adds to in place, from one packing of each chunk. */
final class LaneSums implements Shortcuts.RunningSums {
    private final LaneKernels kernels;
    private final List<Part> parts;

    /** A Gram matrix has only its lower triangle. */
    private final List<HostBuffer> sums = new ArrayList<>();

    LaneSums(LaneKernels kernels, Plan plan) {
        this.kernels = kernels;
        parts = plan.parts();
        for (Part part : parts) {
            HostBuffer sum = kernels.allocate(plan.rows(part), plan.columns(part));
            kernels.fill(0, sum);
            sums.add(sum);
        }
    }

    @Override
    public void add(Buffer x, Buffer y) {
        HostBuffer xs = kernels.packed(new Operand(x, true, false));
        HostBuffer ys = kernels.packed(new Operand(y, true, false));
        for (int i = 0; i < sums.size(); i++) {
            Part part = parts.get(i);
            Operand a = new Operand(part.left(x, y), true, false);
            Operand b = new Operand(part.right(x, y), false, false);
            HostBuffer sum = sums.get(i);
            kernels.forEachGroup(
                    (double) sum.size() * x.rows(),
                    g -> Products.add(
                            a,
                            group(part.left(xs, ys), g),
                            b,
                            group(part.right(xs, ys), g),
                            part != Part.XY,
                            group(sum, g)));
        }
        kernels.release(ys);
        kernels.release(xs);
    }

    @Override
    public void write(int index, Buffer out) {
        kernels.forEachGroup(out.size(), g -> {
            System.arraycopy(group(sums.get(index), g), 0, group(out, g), 0, Lanes.at(out.size()));
            if (parts.get(index) != Part.XY) {
                Products.mirrorLower(out.rows(), group(out, g));
            }
        });
    }

    @Override
    public void release() {
        sums.forEach(kernels::release);
    }
}
