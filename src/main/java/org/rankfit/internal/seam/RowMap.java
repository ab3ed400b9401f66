package org.rankfit.internal.seam;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;

/** An affine map that stays on the backend while blocks of the host's rows pass through it. For a workspace of one item. */
public final class RowMap extends Workspace.Owned {
    /**
     * The map x ↦ x · right · leftᵀ + offset.
     *
     * @param right null for an identity
     * @param offset a row
     */
    public record Plan(@Nullable Dense right, Dense left, Dense offset) {
        public int columnsIn() {
            return right == null ? left.columns() : right.rows();
        }

        public int columnsOut() {
            return left.rows();
        }

        /** The size of the matrices, which is also the number of multiplications for a row. */
        public long entries() {
            return left.values().length + (right == null ? 0L : right.values().length);
        }
    }

    private final Shortcuts.MappedRows map;

    private RowMap(Workspace workspace, Plan plan) {
        Shortcuts.MappedRows own = plan.left.columns() == 0
                ? null
                : workspace.kernels().shortcuts().mappedRows(plan);
        map = own != null ? own : new InBatches(workspace, plan);
    }

    public static RowMap of(Workspace workspace, Plan plan) {
        return workspace.own(new RowMap(workspace, plan));
    }

    /** Overwrites {@code out}, which has as many rows as {@code in}, and at least one. */
    public void apply(RowBlock in, RowBlock out) {
        map.apply(in, out);
    }

    @Override
    void release() {
        map.release();
    }

    /** For a backend with no map of its own. */
    private static final class InBatches implements Shortcuts.MappedRows {
        private final Workspace workspace;
        private final @Nullable Batch right;
        private final Batch left;
        private final Batch offset;

        InBatches(Workspace workspace, Plan plan) {
            this.workspace = workspace;
            right = plan.right == null ? null : workspace.share(plan.right);
            left = workspace.share(plan.left);
            offset = workspace.share(plan.offset);
        }

        @Override
        public void apply(RowBlock in, RowBlock out) {
            workspace.scoped(() -> {
                Batch x = workspace.share(in.toDense());
                Batch y = (right == null ? x : x.dot(right)).dotTranspose(left).plus(offset);
                out.values().put(0, y.download().get(0).values());
            });
        }

        @Override
        public void release() {
            // The workspace owns the batches.
        }
    }
}
