package org.rankfit.internal.cpu;

import static org.rankfit.internal.cpu.Blas.CblasNoTrans;
import static org.rankfit.internal.cpu.Blas.CblasNonUnit;
import static org.rankfit.internal.cpu.Blas.CblasRight;
import static org.rankfit.internal.cpu.Blas.CblasRowMajor;
import static org.rankfit.internal.cpu.Blas.CblasTrans;
import static org.rankfit.internal.cpu.Blas.CblasUpper;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.GramSums;
import org.rankfit.internal.seam.Shortcuts;

/**
 * A Gram matrix in native memory, for one lane. Rows are copied once, into a panel that stays in the cache while BLAS
 * centres and multiplies it. Only the upper triangles of the sums are ever touched.
 */
final class BlasGram implements Shortcuts.TrialSums {
    private static final int PANEL_ROWS = 256;

    private final BlasCalls calls;
    private final GramSums.Plan plan;
    private final int order;
    private final Scratch memory = new Scratch();
    private final NativeArray anchor;
    private final @Nullable NativeArray basis;
    private final NativeArray ones;
    private final NativeArray panel;
    private final DoubleBuffer entries;
    private @Nullable NativeArray kept;
    private @Nullable NativeArray trial;
    private boolean onTrial;

    BlasGram(BlasCalls calls, GramSums.Plan plan, @Nullable Dense basis) {
        this.calls = calls;
        this.plan = plan;
        order = plan.order();
        double[] column = new double[PANEL_ROWS];
        Arrays.fill(column, 1);
        try {
            ones = memory.copyOf(column, PANEL_ROWS);
            anchor = memory.copyOf(plan.anchor().values(), order - 1);
            this.basis = basis == null ? null : memory.copyOf(basis.values(), basis.values().length);
            panel = memory.doubles((long) PANEL_ROWS * order);
        } catch (RuntimeException e) {
            memory.free();
            throw e;
        }
        entries = panel.asBuffer(PANEL_ROWS * order);
    }

    @Override
    public void add(Chunk chunk) {
        if (trial == null) {
            trial = memory.doubles((long) order * order);
        }
        NativeArray sum = trial;
        for (int first = 0; first < chunk.rows(); first += PANEL_ROWS) {
            Chunk part = chunk.slice(first, Math.min(PANEL_ROWS, chunk.rows() - first));
            calls.run(0, scratch -> fillPanel(part));
            calls.run(2.0 * part.rows() * order * order, scratch -> multiplyPanel(part.rows(), sum));
            onTrial = true;
        }
    }

    private boolean fillPanel(Chunk part) {
        for (int i = 0; i < part.rows(); i++) {
            copyRow(part, i);
        }
        // The products with 1 are exact, so this rounds as a subtraction does.
        Blas.cblas_dger(CblasRowMajor, part.rows(), order - 1, -1, ones, 1, anchor, 1, panel.from(1), order);
        for (int i = 0; part.weights() != null && i < part.rows(); i++) {
            double root = Math.sqrt(part.weight(i));
            for (int at = i * order; at < (i + 1) * order; at++) {
                entries.put(at, root * entries.get(at));
            }
        }
        return true;
    }

    private void copyRow(Chunk part, int i) {
        entries.put(i * order, 1);
        entries.put(i * order + 1, part.x().values(), i * plan.dx(), plan.dx());
        entries.put(i * order + 1 + plan.dx(), part.y().values(), i * plan.dy(), plan.dy());
    }

    private boolean multiplyPanel(int rows, NativeArray sum) {
        if (basis != null) {
            int width = order - 1;
            Blas.cblas_dtrsm(
                    CblasRowMajor,
                    CblasRight,
                    CblasUpper,
                    CblasNoTrans,
                    CblasNonUnit,
                    rows,
                    width,
                    1,
                    basis,
                    width,
                    panel.from(1),
                    order);
        }
        double beta = onTrial ? 1 : 0;
        // A few targets cost less as part of one product than their own calls would.
        int lead = plan.whole() || plan.dy() < 32 ? order : 1 + plan.dx();
        Blas.cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, lead, rows, 1, panel, order, beta, sum, order);
        if (lead < order) {
            Blas.cblas_dgemm(
                    CblasRowMajor,
                    CblasTrans,
                    CblasNoTrans,
                    lead,
                    order - lead,
                    rows,
                    1,
                    panel,
                    order,
                    panel.from(lead),
                    order,
                    beta,
                    sum.from(lead),
                    order);
            addSquares(rows, lead, sum);
        }
        return true;
    }

    private void addSquares(int rows, int lead, NativeArray sum) {
        double[] squares = new double[order - lead];
        double[] row = new double[squares.length];
        for (int i = 0; i < rows; i++) {
            entries.get(i * order + lead, row);
            for (int j = 0; j < row.length; j++) {
                squares[j] += row[j] * row[j];
            }
        }
        for (int j = lead; j < order; j++) {
            if (!onTrial) {
                upperRow(sum, j).clear((long) (order - j) * Double.BYTES);
            }
            DoubleBuffer entry = upperRow(sum, j).asBuffer(1);
            entry.put(0, entry.get(0) + squares[j - lead]);
        }
    }

    @Override
    public double[] trialDiagonal() {
        double[] diagonal = new double[order];
        for (int j = 0; onTrial && trial != null && j < order; j++) {
            diagonal[j] = upperRow(trial, j).get(0);
        }
        return diagonal;
    }

    @Override
    public void keep() {
        NativeArray more = onTrial ? trial : null;
        NativeArray total = kept;
        onTrial = false;
        if (more != null && total == null) {
            kept = more;
            trial = null;
        } else if (more != null && total != null) {
            calls.run(0, scratch -> {
                for (int i = 0; i < order; i++) {
                    Blas.cblas_daxpy(order - i, 1, upperRow(more, i), 1, upperRow(total, i), 1);
                }
                return true;
            });
        }
    }

    @Override
    public void write(boolean withTrial, Buffer out) {
        double[] row = new double[order];
        double[] more = new double[order];
        for (int i = 0; i < order; i++) {
            Arrays.fill(row, 0);
            if (kept != null) {
                upperRow(kept, i).get(row, i, order - i);
            }
            if (withTrial && onTrial && trial != null) {
                upperRow(trial, i).get(more, i, order - i);
                for (int j = i; j < order; j++) {
                    row[j] += more[j];
                }
            }
            HostBuffer.of(out).write(0, i * order, row, 0, order);
        }
    }

    private NativeArray upperRow(NativeArray sum, int row) {
        return sum.from((long) row * order + row);
    }

    @Override
    public void release() {
        memory.free();
    }
}
