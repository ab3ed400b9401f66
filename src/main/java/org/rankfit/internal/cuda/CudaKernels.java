package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.DeviceBuffer.content;
import static org.rankfit.internal.cuda.DeviceBuffer.target;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.Kernels;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Shortcuts;
import org.rankfit.internal.seam.Unary;

/** The seam on one GPU. Operations are queued or, as a {@link Value}, put off; memory is taken when it is written. */
@SuppressWarnings("EnumOrdinal") // A test holds the kernels' enums to the same order.
final class CudaKernels implements Kernels {
    private final Device device;
    private final int items;
    private final Shortcuts shortcuts = new CudaShortcuts(this);

    CudaKernels(Device device, int items) {
        this.device = device;
        this.items = items;
    }

    @Override
    public DeviceBuffer allocate(int rows, int columns) {
        return new DeviceBuffer(rows, columns);
    }

    @Override
    public void release(Buffer buffer) {
        DeviceBuffer.of(buffer).release();
    }

    @Override
    public void upload(double[][] values, Buffer out) {
        run(op -> {
            Value stored = values.length < items
                    ? Value.undefinedForAll(op, out.rows(), out.columns())
                    : Value.undefined(op, out.rows(), out.columns());
            Transfers.upload(
                    op,
                    values,
                    out.size(),
                    DeviceBuffer.of(out).take(stored).view(op).address());
        });
    }

    @Override
    public void download(Buffer from, double[][] values) {
        run(op -> Transfers.download(op, content(from).dense(op), values));
    }

    @Override
    public void fill(double value, Buffer out) {
        DeviceBuffer.of(out).take(Value.constant(out.rows(), out.columns(), value));
    }

    @Override
    public void copy(Window from, Window to, int rows, int columns) {
        DeviceBuffer out = DeviceBuffer.of(to.buffer());
        Value whole = content(from.buffer());
        run(op -> {
            boolean all = covers(from, rows, columns);
            Value part = all
                    ? whole.retain()
                    : whole.window(op, from.offset(), from.rowStep(), from.columnStep(), rows, columns);
            try {
                if (!covers(to, rows, columns)) {
                    View place = out.forWriting(op).window(to.offset(), to.rowStep(), to.columnStep());
                    part.formula(op).writeTo(op, place, rows, columns);
                } else if (2L * rows * columns >= from.buffer().size() || whole.isSameForAllItems()) {
                    // Settled, or the state of a loop would keep its whole history alive.
                    part.settle(op);
                    out.take(part.retain());
                } else {
                    part.formula(op).writeTo(op, target(op, out), rows, columns);
                }
            } finally {
                part.release();
            }
        });
    }

    private static boolean covers(Window window, int rows, int columns) {
        Buffer buffer = window.buffer();
        return buffer.rows() == rows
                && buffer.columns() == columns
                && window.offset() == 0
                && new View(0, 0, window.rowStep(), window.columnStep()).isRowMajor(rows, columns);
    }

    @Override
    public void map(Unary function, Buffer a, Buffer out) {
        run(op -> DeviceBuffer.of(out).take(Value.map(op, function, content(a))));
    }

    @Override
    public void zip(Binary function, Buffer a, Buffer b, Buffer out) {
        run(op -> DeviceBuffer.of(out).take(Value.zip(op, function, content(a), content(b))));
    }

    @Override
    public void reduce(Reduction reduction, Buffer a, Buffer out) {
        run(op -> Reductions.reduce(
                op,
                reduction,
                new Reductions.Terms(content(a).formula(op), a.rows(), a.columns()),
                target(op, out).address(),
                (long) items * out.rows(),
                a.size() / out.size(),
                out.columns()));
    }

    @Override
    public void multiply(Operand a, Operand b, Buffer out) {
        run(op -> {
            View left = content(a.buffer()).rowMajor(op);
            View right = content(b.buffer()).rowMajor(op);
            View product = target(op, out);
            if (a.isTransposeOf(b) && Routes.isOneLarge(items, out.rows())) {
                op.blas().gram(left, !a.transposed(), a.columns(), out.rows(), false, product);
                op.launch(Kernel.MIRROR).with(product.address(), out.rows()).over(out.size());
            } else {
                op.blas().multiply(op, a, left, b, right, product);
            }
        });
    }

    @Override
    public void cholesky(Buffer a, Buffer out) {
        run(op -> Factorisations.cholesky(op, content(a).view(op), a.rows(), target(op, out)));
    }

    @Override
    public void solve(Buffer r, boolean transposed, Buffer b, Buffer out) {
        run(op -> {
            if (Triangles.fitsSharedMemory(op.hardware(), b.rows(), b.columns())) {
                DeviceBuffer.of(out).take(Value.solved(op, content(r), transposed, content(b)));
            } else {
                Triangles.solveByLibrary(
                        op, content(r), transposed, content(b), target(op, out), b.rows(), b.columns());
            }
        });
    }

    @Override
    public void triangularize(Buffer a, Buffer out) {
        run(op -> Factorisations.triangularize(op, content(a).view(op), a.rows(), a.columns(), target(op, out)));
    }

    @Override
    public void eigen(Buffer a, Buffer values, Buffer vectors) {
        run(op -> Factorisations.eigen(op, content(a).view(op), a.rows(), target(op, values), target(op, vectors)));
    }

    @Override
    public void svd(Buffer a, @Nullable Buffer u, Buffer values, @Nullable Buffer v) {
        run(op -> TallSvd.of(
                        op,
                        content(a).view(op),
                        a.rows(),
                        a.columns(),
                        target(op, u),
                        target(op, values),
                        target(op, v))
                .run());
    }

    @Override
    public void draw(Distribution distribution, RandomStream stream, Buffer trials, long first, Buffer out) {
        run(op -> {
            long indices = content(trials).dense(op).address();
            long target = target(op, out).address();
            op.launch(Kernel.DRAW)
                    .with(distribution.ordinal(), stream.key(), stream.id(), indices, first / 4, target, out.size())
                    .over(items * ((out.size() + 3L) / 4));
        });
    }

    @Override
    public void bartlett(RandomStream stream, Buffer trials, long degrees, Buffer out) {
        run(op -> {
            long indices = content(trials).dense(op).address();
            long target = target(op, out).address();
            op.launch(Kernel.BARTLETT)
                    .with(stream.key(), stream.id(), indices, degrees, target, out.rows(), out.columns())
                    .over((long) items * out.size());
        });
    }

    @Override
    public void propagate(Buffer step, Buffer start, Buffer drive, Buffer out) {
        int size = step.rows();
        long sharedDoubles = size * (size + 2L);
        run(op -> {
            long[] operands = {
                content(step).dense(op).address(),
                content(start).dense(op).address(),
                content(drive).dense(op).address(),
                target(op, out).address()
            };
            boolean shared = op.fitsSharedMemory(sharedDoubles);
            op.launch(shared ? Kernel.PROPAGATE_SHARED : Kernel.PROPAGATE_GLOBAL)
                    .with(operands)
                    .with(drive.rows(), size)
                    .start(items, size, shared ? sharedDoubles : 0);
        });
    }

    @Override
    public Shortcuts shortcuts() {
        return shortcuts;
    }

    @Override
    public void close() {
        // The buffers are back in the device's pool, which outlives this.
    }

    int items() {
        return items;
    }

    Hardware hardware() {
        return device.hardware();
    }

    /** A new buffer that the body fills, or none if that fails. */
    Buffer written(int rows, int columns, BiConsumer<Operation, View> body) {
        DeviceBuffer out = allocate(rows, columns);
        try {
            run(op -> body.accept(op, target(op, out)));
            return out;
        } catch (RuntimeException e) {
            out.release();
            throw e;
        }
    }

    void run(Consumer<Operation> body) {
        device.run(items, body);
    }
}
