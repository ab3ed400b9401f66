package org.rankfit.internal.cpu.lanes;

import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.at;
import static org.rankfit.internal.host.HostBuffer.group;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Threads;
import org.rankfit.internal.cpu.CpuKernels;
import org.rankfit.internal.cpu.EigenSolver;
import org.rankfit.internal.cpu.InverseNormBounds;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.Kernels.Operand;
import org.rankfit.internal.seam.ProductSums;
import org.rankfit.internal.seam.RandomStream;

/** The operations of a trial, a whole group at a time. The rarer ones go to OpenBLAS item by item. */
final class LaneKernels extends CpuKernels {
    private static final LaneLoops LOOPS = new LaneLoops();
    private static final ThreadLocal<LaneNormals> NORMALS = ThreadLocal.withInitial(LaneNormals::new);

    /** With so few rows or columns in a factor, packing the factors costs more than it saves. */
    private static final int THIN = 16;

    /** With fewer, mixing the rows costs more than the products that it saves. */
    private static final int LEAST_LAGGED_COLUMNS = 12;

    LaneKernels(Threads threads, int items) {
        super(LOOPS, threads, items);
    }

    @Override
    protected EigenSolver eigenSolver() {
        return new LaneEigenSolver(this);
    }

    @Override
    public void multiply(Operand a, Operand b, Buffer out) {
        if (b.columns() == 1 && a.rows() > 1) {
            forEachGroup(
                    a.buffer().size(),
                    g -> Products.multiplyColumn(a, group(a.buffer(), g), group(b.buffer(), g), group(out, g)));
            return;
        }
        if (!a.transposed()
                && !b.transposed()
                && Math.min(Math.min(a.rows(), a.columns()), b.columns()) <= THIN
                && !a.upper()
                && b.columns() >= RowPairs.WIDTH) {
            forEachGroup(
                    (double) out.size() * a.columns(),
                    g -> RowPairs.multiply(
                            a.rows(),
                            a.columns(),
                            group(a.buffer(), g),
                            b.columns(),
                            group(b.buffer(), g),
                            group(out, g)));
            return;
        }
        HostBuffer left = packed(a);
        HostBuffer right = a.isTransposeOf(b) ? left : packed(b.transpose());
        forEachGroup(
                (double) out.size() * a.columns(),
                g -> Products.multiply(a, group(left, g), b, group(right, g), group(out, g)));
        release(left);
        if (!right.equals(left)) {
            release(right);
        }
    }

    @Override
    public boolean addScaled(Buffer a, Buffer b, Buffer factor, Buffer out) {
        forEachGroup(
                out.size(),
                g -> LaneLoops.addScaled(group(a, g), group(b, g), group(factor, g), group(out, g), at(out.size())));
        return true;
    }

    @Override
    public RunningSums runningSums(ProductSums.Plan plan) {
        return new LaneSums(this, plan);
    }

    @Override
    public @Nullable LagSums lagSums(int columns, double[] decays) {
        return columns < LEAST_LAGGED_COLUMNS ? null : new LaneLagSums(this, columns, decays);
    }

    @Override
    protected InverseNormBounds.Elimination elimination() {
        return LaneBounds::eliminate;
    }

    /** The rows of a, as {@link Products} reads them. */
    HostBuffer packed(Operand a) {
        HostBuffer panels = allocate(Products.packedRows(a), a.columns());
        forEachGroup(panels.size(), g -> Products.pack(a, group(a.buffer(), g), group(panels, g)));
        return panels;
    }

    @Override
    public void cholesky(Buffer a, Buffer out) {
        forEachGroup((double) a.size() * a.rows(), g -> Substitution.cholesky(a.rows(), group(a, g), group(out, g)));
    }

    @Override
    public void solve(Buffer r, boolean transposed, Buffer b, Buffer out) {
        int n = r.rows();
        forEachGroup((double) r.size() * b.columns(), g -> {
            if (n > 1 && b.columns() >= RowPairs.WIDTH) {
                RowPairs.solve(n, group(r, g), transposed, b.columns(), group(b, g), group(out, g));
            } else {
                Substitution.solve(n, group(r, g), transposed, b.columns(), group(b, g), group(out, g));
            }
        });
    }

    @Override
    public boolean invert(Buffer r, Buffer out) {
        forEachGroup((double) r.size() * r.rows(), g -> Substitution.invert(r.rows(), group(r, g), group(out, g)));
        return true;
    }

    @Override
    public void draw(Distribution distribution, RandomStream stream, Buffer trials, long first, Buffer out) {
        if (distribution != Distribution.NORMAL) {
            super.draw(distribution, stream, trials, first, out);
            return;
        }
        forEachGroup(20.0 * out.size(), g -> NORMALS.get()
                .forGroup(stream, group(trials, g), first / 4, out.size(), group(out, g), at(0)));
    }

    @Override
    public void bartlett(RandomStream stream, Buffer trials, long degrees, Buffer out) {
        int size = out.columns();
        int aboveDiagonal = out.rows() * (2 * size - out.rows() - 1) / 2;
        fill(0, out);
        HostBuffer packed = allocate(aboveDiagonal + size, 1);
        forEachGroup(10.0 * out.size(), g -> {
            double[] numbers = group(packed, g);
            double[] factor = group(out, g);
            NORMALS.get().forGroup(stream, group(trials, g), 0, aboveDiagonal, numbers, at(0));
            NORMALS.get().chiSquares(stream, group(trials, g), degrees, out.rows(), numbers, at(aboveDiagonal));
            for (int i = 0, used = 0; i < out.rows(); used += size - 1 - i, i++) {
                System.arraycopy(numbers, at(used), factor, at(i * size + i + 1), (size - 1 - i) * L);
                for (int lane = 0; lane < L; lane++) {
                    factor[at(i * size + i) + lane] = Math.sqrt(numbers[at(aboveDiagonal + i) + lane]);
                }
            }
        });
        release(packed);
    }
}
