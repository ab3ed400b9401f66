package org.rankfit.internal.seam;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;

/**
 * Adds up ZᵀZ over chunks of the host's rows, where a row of Z is √w [1 | x − anchor | y − anchor]. The backend centres
 * the rows and holds the sums. The leading 1 gathers the weight and the column sums. For a workspace of one item.
 *
 * <p>Chunks are added on trial: their sums stay apart until they are kept, so that rows which would cost the others
 * their digits can be taken back.
 */
public final class GramSums extends Workspace.Owned {
    /**
     * What to sum.
     *
     * @param anchor a row of dx + dy numbers
     * @param whole false if only the diagonal of the block of y with y is read; the rest of it is then anything finite
     */
    public record Plan(int dx, int dy, Dense anchor, boolean whole) {
        /** The side of ZᵀZ. */
        public int order() {
            return 1 + dx + dy;
        }
    }

    private final Workspace workspace;
    private final int order;
    private final Shortcuts.TrialSums sums;

    private GramSums(Workspace workspace, Plan plan, @Nullable Dense basis) {
        this.workspace = workspace;
        order = plan.order();
        Shortcuts shortcuts = workspace.kernels().shortcuts();
        Shortcuts.TrialSums own = basis == null ? shortcuts.trialSums(plan) : shortcuts.trialSums(plan, basis);
        sums = own != null ? own : new InBatches(workspace, plan, basis);
    }

    /** Starts at zero. */
    public static GramSums of(Workspace workspace, Plan plan) {
        return workspace.own(new GramSums(workspace, plan, null));
    }

    /** The same with (row − anchor) B⁻¹ in place of row − anchor, for a regular upper triangular B. */
    public static GramSums inBasis(Workspace workspace, Plan plan, Dense basis) {
        return workspace.own(new GramSums(workspace, plan, basis));
    }

    /** Adds at least one row on trial. The chunk's memory is free again on return. */
    public void add(Chunk chunk) {
        sums.add(chunk);
    }

    /** The diagonal of the sums on trial. */
    public double[] trialDiagonal() {
        return sums.trialDiagonal();
    }

    /** Adds the sums on trial to the kept ones, and starts a new trial at zero. */
    public void keep() {
        sums.keep();
    }

    /** The kept sums, or those plus the ones on trial. Only the upper triangle is meant; the rest is finite if that is. */
    public Batch total(boolean withTrial) {
        return workspace.create(order, order, out -> sums.write(withTrial, out));
    }

    @Override
    void release() {
        sums.release();
    }

    /** For a backend with no sums of its own. */
    private static final class InBatches implements Shortcuts.TrialSums {
        private final Workspace workspace;
        private final Plan plan;
        private final Batch anchor;
        private final @Nullable Batch basis;
        private final Batch kept;
        private final Batch trial;

        InBatches(Workspace workspace, Plan plan, @Nullable Dense basis) {
            this.basis = basis == null ? null : workspace.identity(plan.order());
            if (this.basis != null && basis != null) {
                this.basis.assign(1, 1, workspace.share(basis));
            }
            this.workspace = workspace;
            this.plan = plan;
            anchor = workspace.scalar(0).beside(workspace.share(plan.anchor));
            kept = workspace.filled(plan.order(), plan.order(), 0);
            trial = workspace.filled(plan.order(), plan.order(), 0);
        }

        @Override
        public void add(Chunk chunk) {
            Dense rows = new Dense(chunk.rows(), plan.order());
            double[] roots = new double[chunk.rows()];
            for (int i = 0; i < roots.length; i++) {
                rows.set(i, 0, 1);
                chunk.getRow(i, rows.values(), i * rows.columns() + 1);
                roots[i] = Math.sqrt(chunk.weight(i));
            }
            workspace.scoped(() -> {
                Batch centred = workspace.share(rows).minus(anchor);
                Batch z = chunk.weights() == null
                        ? centred
                        : centred.times(workspace.share(Blocks.row(roots).transpose()));
                Batch columns = basis == null ? null : Decompositions.solveTransposed(basis, z.transpose());
                trial.assign(trial.plus(columns == null ? z.gram() : columns.dotTranspose(columns)));
            });
        }

        @Override
        public double[] trialDiagonal() {
            double[][] diagonal = new double[1][plan.order()];
            workspace.scoped(() -> trial.diagonal().downloadInto(diagonal));
            return diagonal[0];
        }

        @Override
        public void keep() {
            workspace.scoped(() -> kept.assign(kept.plus(trial)));
            workspace.kernels().fill(0, trial.buffer());
        }

        @Override
        public void write(boolean withTrial, Buffer out) {
            workspace.scoped(() -> workspace
                    .kernels()
                    .zip(Binary.ADD, kept.buffer(), (withTrial ? trial : workspace.scalar(0)).buffer(), out));
        }

        @Override
        public void release() {
            // The workspace owns the batches.
        }
    }
}
