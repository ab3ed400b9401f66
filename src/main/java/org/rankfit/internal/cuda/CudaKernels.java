package org.rankfit.internal.cuda;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.DeviceMemoryException;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.Kernels;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;

/** The seam on one GPU. Operations are queued, and only {@link #download} brings anything back. */
@SuppressWarnings("EnumOrdinal") // A test holds the kernels' enums to the same order.
final class CudaKernels implements Kernels {
    private final Device device;
    private final int items;

    CudaKernels(Device device, int items) {
        this.device = device;
        this.items = items;
    }

    @Override
    public Buffer allocate(int rows, int columns) {
        long count = (long) rows * columns * items;
        if (count > Long.MAX_VALUE / Double.BYTES) {
            throw new DeviceMemoryException("no GPU holds " + items + " matrices of " + rows + " x " + columns);
        }
        return new DeviceBuffer(device.allocate(count * Double.BYTES), rows, columns);
    }

    @Override
    public void release(Buffer buffer) {
        DeviceBuffer.of(buffer).releaseTo(device);
    }

    @Override
    public void upload(double[][] values, Buffer out) {
        run(op -> Transfers.upload(op, values, view(op, out)));
    }

    @Override
    public void download(Buffer from, double[][] values) {
        run(op -> Transfers.download(view(op, from), values));
    }

    @Override
    public void fill(double value, Buffer out) {
        DeviceBuffer.of(out).fill(value);
    }

    @Override
    public void copy(Window from, Window to, int rows, int columns) {
        run(op -> copy(op, view(op, from), view(op, to), rows, columns));
    }

    private void copy(Operation op, View from, View to, int rows, int columns) {
        op.launch(Kernel.COPY).with(from).with(to).with(rows, columns).over((long) items * rows * columns);
    }

    @Override
    public void map(Unary function, Buffer a, Buffer out) {
        run(op -> {
            long[] operands = addresses(op, a, out);
            op.launch(Kernel.MAP).with(function.ordinal()).with(operands).over(entries(out));
        });
    }

    @Override
    public void zip(Binary function, Buffer a, Buffer b, Buffer out) {
        DeviceBuffer left = DeviceBuffer.of(a);
        DeviceBuffer right = DeviceBuffer.of(b);
        run(op -> {
            long target = view(op, out).address();
            op.launch(Kernel.ZIP)
                    .with(function.ordinal())
                    .with(left.repeated())
                    .withNumbers(left.constant())
                    .with(right.repeated())
                    .withNumbers(right.constant())
                    .with(target, out.rows(), out.columns())
                    .over(entries(out));
        });
    }

    @Override
    public void reduce(Reduction reduction, Buffer a, Buffer out) {
        run(op -> Reductions.reduce(
                op,
                reduction,
                view(op, a).address(),
                view(op, out).address(),
                (long) items * out.rows(),
                a.size() / out.size(),
                out.columns()));
    }

    @Override
    public void multiply(Operand a, Operand b, Buffer out) {
        run(op -> op.blas().multiply(op, a, view(op, a.buffer()), b, view(op, b.buffer()), view(op, out)));
    }

    @Override
    public void cholesky(Buffer a, Buffer out) {
        run(op -> Factorisations.cholesky(op, view(op, a), a.rows(), view(op, out)));
    }

    @Override
    public void solve(Buffer r, boolean transposed, Buffer b, Buffer out) {
        run(op -> {
            copy(op, view(op, b), view(op, out), b.rows(), b.columns());
            op.blas().solve(op, view(op, r), transposed, view(op, out), b.rows(), b.columns());
        });
    }

    @Override
    public void triangularize(Buffer a, Buffer out) {
        run(op -> Factorisations.triangularize(op, view(op, a), a.rows(), a.columns(), view(op, out)));
    }

    @Override
    public void eigen(Buffer a, Buffer values, Buffer vectors) {
        run(op -> Factorisations.eigen(op, view(op, a), a.rows(), view(op, values), view(op, vectors)));
    }

    @Override
    public void svd(Buffer a, @Nullable Buffer u, Buffer values, @Nullable Buffer v) {
        run(op -> TallSvd.of(op, view(op, a), a.rows(), a.columns(), view(op, u), view(op, values), view(op, v))
                .run());
    }

    @Override
    public void draw(Distribution distribution, RandomStream stream, Buffer trials, long first, Buffer out) {
        run(op -> {
            long indices = view(op, trials).address();
            long target = view(op, out).address();
            op.launch(Kernel.DRAW)
                    .with(distribution.ordinal(), stream.key(), stream.id(), indices, first / 4, target, out.size())
                    .over(items * ((out.size() + 3L) / 4));
        });
    }

    @Override
    public void bartlett(RandomStream stream, Buffer trials, long degrees, Buffer out) {
        run(op -> {
            long indices = view(op, trials).address();
            long target = view(op, out).address();
            op.launch(Kernel.BARTLETT)
                    .with(stream.key(), stream.id(), indices, degrees, target, out.rows(), out.columns())
                    .over(entries(out));
        });
    }

    @Override
    public void propagate(Buffer step, Buffer start, Buffer drive, Buffer out) {
        int size = step.rows();
        long sharedDoubles = size * (size + 2L);
        run(op -> {
            long[] operands = addresses(op, step, start, drive, out);
            boolean shared = op.fitsSharedMemory(sharedDoubles);
            op.launch(shared ? Kernel.PROPAGATE_SHARED : Kernel.PROPAGATE_GLOBAL)
                    .with(operands)
                    .with(drive.rows(), size)
                    .start(items, size, shared ? sharedDoubles : 0);
        });
    }

    @Override
    public void close() {
        // The buffers are back in the device's pool, which outlives this.
    }

    private void run(Consumer<Operation> body) {
        device.run(items, body);
    }

    private long entries(Buffer buffer) {
        return (long) items * buffer.size();
    }

    private static View view(Operation op, @Nullable Buffer buffer) {
        return buffer == null ? View.NONE : DeviceBuffer.of(buffer).view(op);
    }

    private static View view(Operation op, Window window) {
        View whole = view(op, window.buffer());
        long first = whole.address() + (long) window.offset() * Double.BYTES;
        return new View(first, whole.itemStep(), window.rowStep(), window.columnStep());
    }

    private static long[] addresses(Operation op, Buffer... buffers) {
        return Arrays.stream(buffers)
                .mapToLong(buffer -> view(op, buffer).address())
                .toArray();
    }
}
