package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.DeviceBuffer.content;

import java.nio.DoubleBuffer;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.GramSums;
import org.rankfit.internal.seam.Kernels.Window;
import org.rankfit.internal.seam.Shortcuts;

/** Sends raw rows through the {@link Uploader}, centres them into a panel, and adds each full panel up by syrk. */
final class DeviceSums implements Shortcuts.TrialSums {
    /** With fewer rows, syrk would spend its time reading and writing the sums. */
    private static final int LEAST_PANEL_ROWS = 1024;

    private final CudaKernels kernels;
    private final GramSums.Plan plan;
    private final int order;
    private final int rowsToSend;
    private final int panelRows;
    private final DeviceBuffer anchor;
    private final DeviceBuffer kept;
    private final DeviceBuffer trial;
    private @Nullable Block panel;
    private int filled;

    DeviceSums(CudaKernels kernels, GramSums.Plan plan) {
        this.kernels = kernels;
        this.plan = plan;
        order = plan.order();
        rowsToSend = Uploader.DOUBLES / order;
        panelRows = Math.max(LEAST_PANEL_ROWS, rowsToSend);
        kept = kernels.allocate(order, order);
        trial = kernels.allocate(order, order);
        kernels.fill(0, kept);
        kernels.fill(0, trial);
        anchor = kernels.allocate(1, order - 1);
        kernels.upload(new double[][] {plan.anchor().values()}, anchor);
    }

    @Override
    public void add(Chunk chunk) {
        for (int first = 0; first < chunk.rows(); ) {
            Chunk piece = chunk.slice(first, Math.min(chunk.rows() - first, Math.min(rowsToSend, panelRows - filled)));
            kernels.run(op -> send(op, piece));
            first += piece.rows();
            if (filled == panelRows) {
                flush();
            }
        }
    }

    private void send(Operation op, Chunk rows) {
        panel = Objects.requireNonNullElseGet(panel, () -> op.block((long) panelRows * order));
        long out = panel.address() + (long) filled * order * Double.BYTES;
        long anchors = content(anchor).dense(op).address();
        long column = (long) rows.rows() * Double.BYTES;
        op.uploader().send(pinned -> put(rows, pinned), x -> op.launch(Kernel.CENTRE_ROWS)
                .with(x, x + column * plan.dx(), rows.weights() == null ? 0 : x + column * (order - 1))
                .with(anchors, plan.dx(), plan.dy(), out)
                .over((long) rows.rows() * order));
        filled += rows.rows();
    }

    private static void put(Chunk rows, DoubleBuffer pinned) {
        Stream.of(rows.x(), rows.y(), rows.weights())
                .filter(Objects::nonNull)
                .map(RowBlock::values)
                .forEach(values -> pinned.put(values.duplicate()));
    }

    private void flush() {
        if (filled > 0) {
            View rows = View.rowMajor(Objects.requireNonNull(panel).address(), filled, order);
            kernels.run(op -> op.blas().gram(rows, false, filled, order, true, trial.forWriting(op)));
            filled = 0;
        }
    }

    @Override
    public double[] trialDiagonal() {
        flush();
        double[][] values = new double[1][order];
        DeviceBuffer diagonal = kernels.allocate(order, 1);
        try {
            kernels.copy(new Window(trial, 0, order + 1, 0), new Window(diagonal, 0, 1, 1), order, 1);
            kernels.download(diagonal, values);
        } finally {
            diagonal.release();
        }
        return values[0];
    }

    @Override
    public void keep() {
        write(true, kept);
        kernels.run(op -> content(kept).settle(op));
        kernels.fill(0, trial);
    }

    @Override
    public void write(boolean withTrial, Buffer out) {
        if (withTrial) {
            flush();
            kernels.zip(Binary.ADD, kept, trial, out);
        } else {
            DeviceBuffer.of(out).take(content(kept).retain());
        }
    }

    @Override
    public void release() {
        Stream.of(anchor, kept, trial).forEach(DeviceBuffer::release);
        if (panel != null) {
            panel.release();
        }
    }
}
