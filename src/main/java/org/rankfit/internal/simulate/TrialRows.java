package org.rankfit.internal.simulate;

import java.util.List;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/** A batch of trials for an {@link Experiment}: the rows of {@link TrialData}, on the device, and random numbers. */
public final class TrialRows {
    private final Engine engine;
    private final Setup setup;
    private final RowSampler sampler;
    private final Batch coefficients;
    private final Batch trials;

    /** X and Y. */
    public record Data(Batch features, Batch targets) {}

    private TrialRows(Engine engine, Setup setup, RowSampler sampler, Batch coefficients, Batch trials) {
        this.engine = engine;
        this.setup = setup;
        this.sampler = sampler;
        this.coefficients = coefficients;
        this.trials = trials;
    }

    static Evaluator.Scoring scoring(
            Engine engine, Workspace workspace, Setup setup, List<Method> methods, Experiment experiment) {
        RowSampler sampler = new RowSampler(workspace, setup);
        Batch coefficients = workspace.share(setup.coefficients());
        return (trials, results) -> {
            int[] column = {0};
            experiment.run(new TrialRows(engine, setup, sampler, coefficients, trials), methods, (error, rank) -> {
                results.assign(0, column[0]++, error);
                results.assign(0, column[0]++, rank);
            });
        };
    }

    public Engine engine() {
        return engine;
    }

    public Cell cell() {
        return setup.cell();
    }

    /** The cell's A, dy × dx. */
    public Batch coefficients() {
        return coefficients;
    }

    /** Numbers that depend on the cell, the trial, the user of the stream and how many draws it has made. */
    public Batch draw(Distribution distribution, String user, int number, int rows, int columns) {
        return trials.workspace().draw(distribution, Streams.own(cell(), user, number), trials, 0, rows, columns);
    }

    public Data drawRows() {
        Workspace workspace = trials.workspace();
        int count = Math.toIntExact(cell().n());
        Batch x = workspace.filled(count, cell().dx(), 0);
        Batch y = workspace.filled(count, cell().dy(), 0);
        workspace.scoped(() -> {
            Batch unitRows = workspace.filled(count, sampler.width(), 0);
            int[] done = {0};
            sampler.forEachChunk(trials, (features, noise) -> {
                unitRows.assign(done[0], 0, features);
                y.assign(done[0], 0, noise);
                done[0] += noise.rows();
            });
            x.assign(inUnits(unitRows));
            y.assign(x.dotTranspose(coefficients).plus(y.times(cell().sigma())));
        });
        return new Data(x, y);
    }

    private Batch inUnits(Batch features) {
        Workspace workspace = features.workspace();
        Design design = setup.design();
        if (design != null) {
            return workspace.share(design.x());
        }
        if (cell().isSystem()) {
            return features.times(cell().sigma());
        }
        Covariance covariance = cell().covariance();
        return covariance.equals(Covariance.IDENTITY)
                ? features
                : features.dot(workspace.share(covariance.colour(Dense.identity(features.columns()))));
    }
}
