package org.rankfit.internal.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.rank.RankTest;
import org.rankfit.internal.seam.DeviceMemoryException;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/** Runs trials of one cell on one of an engine's workers, in batches that fit its memory. It belongs to one thread. */
public final class Trials implements AutoCloseable {
    private final Engine engine;
    private final int worker;
    private final Setup setup;
    private final List<Method> methods;
    private final @Nullable Experiment experiment;
    private final Route fast = new Route(false);
    private final Route careful = new Route(true);

    public Trials(Engine engine, int worker, Cell cell, List<Method> methods) {
        this(engine, worker, cell, methods, null);
    }

    public Trials(Engine engine, int worker, Cell cell, List<Method> methods, @Nullable Experiment experiment) {
        this.experiment = experiment;
        this.engine = engine;
        this.worker = worker;
        this.setup = Setup.of(cell);
        this.methods = methods;
    }

    /** How many trials of this cell the engine likes to take at a time. */
    public static int batchSize(Engine engine, Cell cell, @Nullable Experiment experiment) {
        return engine.batchSize(order(cell), doublesPerTrial(cell, experiment));
    }

    /** About how many numbers one trial keeps alive. What a user's estimator makes lasts until it returns. */
    public static long doublesPerTrial(Cell cell, @Nullable Experiment experiment) {
        double rows = experiment == null ? 0 : 12.0 * (double) cell.n() * (cell.dx() + cell.dy());
        return (long) ((double) cell.doublesPerTrial() + rows);
    }

    private int estimators() {
        return methods.size()
                + (experiment == null ? 0 : experiment.estimators().size());
    }

    /** The true rank, if the sweep counts how often it is found; else NaN. */
    public double countedRank() {
        return TestedRank.isAmong(methods) ? setup.cell().rank() : Double.NaN;
    }

    /** Throws {@link CancellationException} if the thread is interrupted. */
    public Outcomes run(long first, int count) {
        Outcomes outcomes = new Outcomes(first, count, estimators());
        int[] unsafe = fast.run(IntStream.range(0, count).toArray(), outcomes);
        careful.run(unsafe, outcomes);
        return outcomes;
    }

    @Override
    public void close() {
        try (careful) {
            fast.close();
        }
    }

    private static int order(Cell cell) {
        return Math.max(cell.dx(), cell.dy());
    }

    /** One way to a trial's summary, with its workspace and the largest batch that has not run out of memory. */
    private final class Route implements AutoCloseable {
        private final boolean byQr;
        private int limit = Integer.MAX_VALUE;
        private @Nullable Evaluator evaluator;

        Route(boolean byQr) {
            this.byQr = byQr;
        }

        /** Returns the places that need QR. */
        int[] run(int[] places, Outcomes outcomes) {
            limit = Math.min(limit, batchSize(engine, setup.cell(), experiment));
            IntStream.Builder unsafe = IntStream.builder();
            for (int done = 0; done < places.length; ) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new CancellationException("the trials were interrupted");
                }
                int count = Math.min(limit, places.length - done);
                try {
                    for (int place : evaluator(count).run(Arrays.copyOfRange(places, done, done + count), outcomes)) {
                        unsafe.add(place);
                    }
                    done += count;
                } catch (DeviceMemoryException e) {
                    makeRoom(count, e);
                }
            }
            return unsafe.build().toArray();
        }

        /** A workspace that is more than half full is cheaper to pad than to replace. */
        private Evaluator evaluator(int count) {
            if (evaluator == null || evaluator.items() < count || evaluator.items() >= 2 * count) {
                close();
                evaluator = Evaluator.in(
                        Workspace.openForWorker(engine, worker, count, order(setup.cell())),
                        estimators(),
                        this::scoring);
            }
            return evaluator;
        }

        private Evaluator.Scoring scoring(Workspace workspace) {
            if (experiment != null) {
                return TrialRows.scoring(engine, workspace, setup, methods, experiment);
            }
            RankTest.Device device =
                    (items, order) -> Workspace.openForWorker(engine.forSmallJob(), worker, items, order);
            return new SummaryScoring(workspace, device, setup, methods, byQr);
        }

        private void makeRoom(int count, DeviceMemoryException e) {
            Route other = byQr ? fast : careful;
            if (count == 1 && other.evaluator == null) {
                throw e;
            }
            limit = Math.max(1, count / 2);
            Trials.this.close();
        }

        @Override
        public void close() {
            Evaluator open = evaluator;
            evaluator = null;
            if (open != null) {
                open.close();
            }
        }
    }
}
