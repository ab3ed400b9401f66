package org.rankfit.internal.host;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Threads;
import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.Kernels;
import org.rankfit.internal.seam.Kernels.Operand;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;

/**
 * The seam on the heap: elementwise work goes to {@link Loops} a group at a time, and dense algebra to an
 * {@link ItemAlgebra} an item at a time. Lanes past the last item hold leftovers, which nothing reads back.
 */
public class HostKernels implements Kernels {
    protected final int items;
    private final ItemAlgebra algebra;
    private final int groups;
    private final Loops loops;
    private final Threads threads;
    private final BufferPool pool;

    public HostKernels(ItemAlgebra algebra, Loops loops, Threads threads, int items) {
        this.algebra = algebra;
        this.loops = loops;
        this.threads = threads;
        this.items = items;
        groups = (items - 1) / loops.lanes() + 1;
        pool = new BufferPool(groups, loops.lanes());
    }

    @Override
    public final HostBuffer allocate(int rows, int columns) {
        return pool.take(rows, columns);
    }

    @Override
    public final void release(Buffer buffer) {
        pool.give(HostBuffer.of(buffer));
    }

    @Override
    public final void upload(double[][] values, Buffer out) {
        // Spare lanes repeat the last item, so that they converge with it.
        for (int item = 0; item < groups * loops.lanes(); item++) {
            HostBuffer.of(out).write(item, values[Math.min(item, values.length - 1)]);
        }
    }

    @Override
    public final void download(Buffer from, double[][] values) {
        for (int item = 0; item < items; item++) {
            HostBuffer.of(from).read(item, values[item]);
        }
    }

    @Override
    public final void fill(double value, Buffer out) {
        int origin = HostBuffer.origin(loops.lanes());
        for (double[] group : HostBuffer.of(out).groups()) {
            Arrays.fill(group, origin, origin + out.size() * loops.lanes(), value);
        }
    }

    @Override
    public final void copy(Window from, Window to, int rows, int columns) {
        forEachGroup(rows * columns, g -> {
            double[] source = HostBuffer.group(from.buffer(), g);
            double[] target = HostBuffer.group(to.buffer(), g);
            if (from.isContiguous(columns) && to.isContiguous(columns)) {
                loops.copy(source, from.offset(), 1, target, to.offset(), 1, rows * columns);
                return;
            }
            if (columns == 1) {
                loops.copy(source, from.offset(), from.rowStep(), target, to.offset(), to.rowStep(), rows);
                return;
            }
            for (int i = 0; i < rows; i++) {
                int start = from.offset() + i * from.rowStep();
                loops.copy(
                        source,
                        start,
                        from.columnStep(),
                        target,
                        to.offset() + i * to.rowStep(),
                        to.columnStep(),
                        columns);
            }
        });
    }

    @Override
    public final void map(Unary function, Buffer a, Buffer out) {
        forEachGroup(a.size(), g -> loops.map(function, HostBuffer.group(a, g), HostBuffer.group(out, g), a.size()));
    }

    @Override
    public final void zip(Binary function, Buffer a, Buffer b, Buffer out) {
        boolean oneRun = isWholeOrScalar(a, out) && isWholeOrScalar(b, out);
        int runs = oneRun ? 1 : out.rows();
        int length = out.size() / runs;
        int aStep = (oneRun ? a.size() : a.columns()) == 1 ? 0 : 1;
        int bStep = (oneRun ? b.size() : b.columns()) == 1 ? 0 : 1;
        int aRowStep = a.rows() == 1 ? 0 : a.columns();
        int bRowStep = b.rows() == 1 ? 0 : b.columns();
        forEachGroup(out.size(), g -> {
            double[] left = HostBuffer.group(a, g);
            double[] right = HostBuffer.group(b, g);
            double[] target = HostBuffer.group(out, g);
            for (int i = 0; i < runs; i++) {
                loops.zip(function, left, i * aRowStep, aStep, right, i * bRowStep, bStep, target, i * length, length);
            }
        });
    }

    private static boolean isWholeOrScalar(Buffer operand, Buffer out) {
        return operand.size() == out.size() || operand.size() == 1;
    }

    @Override
    public final void reduce(Reduction reduction, Buffer a, Buffer out) {
        int length = a.size() / out.size();
        forEachGroup(a.size(), g -> {
            double[] source = HostBuffer.group(a, g);
            if (out.columns() > 1) {
                loops.reduceColumns(reduction, source, a.rows(), a.columns(), HostBuffer.group(out, g));
                return;
            }
            for (int i = 0; i < out.size(); i++) {
                loops.reduce(reduction, source, i * length, 1, length, HostBuffer.group(out, g), i);
            }
        });
    }

    @Override
    public void multiply(Operand a, Operand b, Buffer out) {
        forEachItem((double) out.size() * a.columns(), item -> {
            double[] product = HostBuffer.of(out).target(item);
            algebra.multiply(a, view(a.buffer(), item), b, view(b.buffer(), item), product);
            HostBuffer.of(out).commit(item, product);
        });
    }

    @Override
    public void solve(Buffer r, boolean transposed, Buffer b, Buffer out) {
        forEachItem((double) r.size() * b.columns(), item -> {
            double[] solution = HostBuffer.of(out).target(item);
            algebra.solve(r.rows(), view(r, item), transposed, b.columns(), view(b, item), solution);
            HostBuffer.of(out).commit(item, solution);
        });
    }

    @Override
    public void cholesky(Buffer a, Buffer out) {
        factorise(a, (input, results) -> algebra.cholesky(a.rows(), input, results[0]), out);
    }

    @Override
    public final void triangularize(Buffer a, Buffer out) {
        factorise(a, (input, results) -> algebra.triangularize(a.rows(), a.columns(), input, results[0]), out);
    }

    @Override
    public final void eigen(Buffer a, Buffer values, Buffer vectors) {
        factorise(a, (input, results) -> algebra.eigen(a.rows(), input, results[0], results[1]), values, vectors);
    }

    @Override
    public final void svd(Buffer a, @Nullable Buffer u, Buffer values, @Nullable Buffer v) {
        factorise(
                a,
                (input, results) -> algebra.svd(
                        a.rows(),
                        a.columns(),
                        input,
                        u == null ? null : results[1],
                        results[0],
                        v == null ? null : results[2]),
                values,
                u,
                v);
    }

    private interface Factorisation {
        boolean run(double[] input, double[][] results);
    }

    private void factorise(Buffer a, Factorisation factorisation, @Nullable Buffer... outs) {
        forEachItem(10.0 * a.size() * Math.min(a.rows(), a.columns()), item -> {
            double[] input = view(a, item);
            double[][] results = new double[outs.length][];
            for (int i = 0; i < outs.length; i++) {
                Buffer out = outs[i];
                results[i] = out == null ? new double[0] : HostBuffer.of(out).target(item);
            }
            boolean done = Dense.isFinite(input, a.size()) && factorisation.run(input, results);
            for (int i = 0; i < outs.length; i++) {
                Buffer out = outs[i];
                if (out != null) {
                    if (!done) {
                        Arrays.fill(results[i], Double.NaN);
                    }
                    HostBuffer.of(out).commit(item, results[i]);
                }
            }
        });
    }

    @Override
    public void draw(Distribution distribution, RandomStream stream, Buffer trials, long first, Buffer out) {
        forEachItem(20.0 * out.size(), item -> loops.random()
                .draw(distribution, stream, trial(trials, item), first, HostBuffer.of(out), item));
    }

    @Override
    public void bartlett(RandomStream stream, Buffer trials, long degrees, Buffer out) {
        fill(0, out);
        forEachItem(10.0 * out.size(), item -> loops.random()
                .bartlett(stream, trial(trials, item), degrees, HostBuffer.of(out), item));
    }

    @Override
    public final void propagate(Buffer step, Buffer start, Buffer drive, Buffer out) {
        forEachGroup(
                (double) step.size() * drive.rows(),
                g -> loops.propagate(
                        step.rows(),
                        drive.rows(),
                        HostBuffer.group(step, g),
                        HostBuffer.group(start, g),
                        HostBuffer.group(drive, g),
                        HostBuffer.group(out, g)));
    }

    @Override
    public final void close() {
        algebra.close();
    }

    public final int items() {
        return items;
    }

    public final void forEachGroup(double work, IntConsumer body) {
        threads.forEach(groups, work, body);
    }

    public final void forEachItem(double work, IntConsumer body) {
        threads.forEach(items, work, body);
    }

    /** As {@link #forEachItem}, but with {@code overlap} a single item may be left to another thread. */
    public final CompletableFuture<?> startEachItem(double work, boolean overlap, IntConsumer body) {
        return threads.start(overlap && items == 1 ? work : 0, () -> forEachItem(work, body));
    }

    private static double[] view(Buffer buffer, int item) {
        return HostBuffer.of(buffer).view(item);
    }

    private static long trial(Buffer trials, int item) {
        return (long) HostBuffer.of(trials).get(item, 0);
    }
}
