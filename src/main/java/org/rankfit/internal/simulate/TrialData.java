package org.rankfit.internal.simulate;

import java.util.function.BiConsumer;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/** The rows of one trial in the user's units: those that a sweep with explicit sampling draws for it. */
public final class TrialData {
    private static final long MAX_TRIAL = 1L << 53;

    private final Setup setup;
    private final Dense transposed;
    private final BiConsumer<Dense, Dense> consumer;
    private int fixedRows;

    private TrialData(Setup setup, BiConsumer<Dense, Dense> consumer) {
        this.setup = setup;
        this.transposed = setup.coefficients().transpose();
        this.consumer = consumer;
    }

    /** Hands over X and Y, chunk by chunk. For a system they are the states before and after each transition. */
    public static void forEachChunk(Engine engine, Cell cell, long trial, BiConsumer<Dense, Dense> consumer) {
        requireIndex(trial);
        TrialData data = new TrialData(Setup.of(cell), consumer);
        try (Workspace workspace = Workspace.open(engine, 1, Math.max(cell.dx(), cell.dy()))) {
            new RowSampler(workspace, data.setup)
                    .forEachChunk(
                            workspace.scalar((double) trial),
                            (features, noise) -> data.accept(
                                    features.download().get(0), noise.download().get(0)));
        }
    }

    public static void requireIndex(long trial) {
        if (trial < 0 || trial > MAX_TRIAL) {
            throw new IllegalArgumentException("trial must be from 0 to " + MAX_TRIAL + ", but was " + trial);
        }
    }

    private void accept(Dense features, Dense noise) {
        Dense x = inUnits(features);
        Dense y = Blocks.product(x, transposed);
        CommonOps_DDRM.addEquals(Blocks.view(y), setup.cell().sigma(), Blocks.view(noise));
        if (!y.isFinite()) {
            throw new IllegalArgumentException(
                    "the simulated values overflow: lower sigma, or the scale of the matrices");
        }
        consumer.accept(x, y);
    }

    private Dense inUnits(Dense features) {
        Cell cell = setup.cell();
        Design design = setup.design();
        if (design != null) {
            fixedRows += features.rows();
            return design.x().block(fixedRows - features.rows(), 0, features.rows(), cell.dx());
        }
        if (cell.isSystem()) {
            CommonOps_DDRM.scale(cell.sigma(), Blocks.view(features));
        }
        return cell.covariance().colour(features);
    }
}
