package org.rankfit.internal.simulate;

import java.util.Arrays;
import java.util.function.Function;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;

/** Runs the estimators on batch after batch of one cell, in one workspace that keeps the cell's constants. */
final class Evaluator implements AutoCloseable {
    private final Workspace workspace;
    private final Scoring scoring;
    private final Batch results;
    private final double[] indices;
    private final double[][] downloaded;

    /** One way from trials' indices to their results. */
    interface Scoring {
        /** Writes each estimator's error and rank in a row, and after them NaN if the trial must be run again by QR. */
        void score(Batch trials, Batch results);
    }

    private Evaluator(Workspace workspace, int estimators, Scoring scoring) {
        this.workspace = workspace;
        this.scoring = scoring;
        results = workspace.filled(1, 2 * estimators + 1, 0);
        indices = new double[workspace.items()];
        downloaded = new double[workspace.items()][results.columns()];
    }

    /** Takes over the workspace, and closes it if the constants do not fit. */
    static Evaluator in(Workspace workspace, int estimators, Function<Workspace, Scoring> scoring) {
        try {
            return new Evaluator(workspace, estimators, scoring.apply(workspace));
        } catch (RuntimeException e) {
            workspace.close();
            throw e;
        }
    }

    int items() {
        return indices.length;
    }

    /**
     * Runs up to {@link #items} trials, which are given by their places in {@code outcomes}, and stores their results.
     *
     * @return the places of those that must be run again by QR
     */
    int[] run(int[] places, Outcomes outcomes) {
        // Spare items repeat the last trial.
        Arrays.setAll(indices, i -> (double) (outcomes.first() + places[Math.min(i, places.length - 1)]));
        workspace.scoped(() -> scoring.score(workspace.scalars(indices), results));
        results.downloadInto(downloaded);
        int[] unsafe = new int[places.length];
        int count = 0;
        for (int i = 0; i < places.length; i++) {
            outcomes.set(places[i], downloaded[i]);
            if (Double.isNaN(downloaded[i][results.columns() - 1])) {
                unsafe[count++] = places[i];
            }
        }
        return Arrays.copyOf(unsafe, count);
    }

    @Override
    public void close() {
        workspace.close();
    }
}
