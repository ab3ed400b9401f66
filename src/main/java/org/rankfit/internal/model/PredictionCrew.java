package org.rankfit.internal.model;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Relay;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.seam.Effort;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.RowMap;
import org.rankfit.internal.seam.Workspace;

/**
 * A model on a backend's workers, which take turns at blocks of rows [features | inputs]. The caller goes on reading and
 * writing meanwhile.
 *
 * @param <T> what comes back for a block
 */
public final class PredictionCrew<T> implements AutoCloseable {
    /** Each worker has a copy of the model. */
    private static final long MOST_COPIED_NUMBERS = 1 << 24;

    /** One thread that reads and writes keeps no more busy. */
    private static final int MOST_WORKERS = 16;

    private static final int BLOCK_NUMBERS = 1 << 19;

    private final Engine engine;
    private final RowMap.Plan plan;
    private final @Nullable Worker[] workers;
    private final Relay<T> relay;
    private long dealt;

    private record Worker(Workspace device, RowMap map) {}

    /** The number of rows guides the backend's choice of an engine. It is 0 if they come too slowly to matter. */
    public PredictionCrew(Engine backend, Model model, double rows) {
        engine = backend.chosenFor(
                new Effort(work(model, rows), 0, rows * model.schema().width()));
        plan = plan(model.terms());
        long fitting = Math.max(1, MOST_COPIED_NUMBERS / Math.max(1, plan.entries()));
        workers = new Worker[(int) Math.min(fitting, Math.min(MOST_WORKERS, engine.workers()))];
        relay = new Relay<>(engine.workers() == 1 ? 0 : workers.length);
    }

    /** The height of a block that is worth a trip to the backend, and still stays in the cache. */
    public static int blockRows(Model model) {
        return Math.max(1, BLOCK_NUMBERS / model.schema().width());
    }

    /** The operations for so many rows. */
    public static double work(Model model, double rows) {
        Coefficients a = model.terms().coefficients();
        double entries = a instanceof Factors factors
                ? (double) factors.width() * (a.rows() + a.columns())
                : (double) a.rows() * a.columns();
        return 2 * rows * (entries + model.terms().inputCoefficients().values().length);
    }

    /** Predicts rows in memory, which are finite and have the model's columns. */
    static Dense predict(Engine engine, Model model, Dense x) {
        Dense y = new Dense(x.rows(), model.schema().dy());
        int height = blockRows(model);
        try (PredictionCrew<Boolean> prediction = new PredictionCrew<>(engine, model, x.rows())) {
            for (int first = 0; first < x.rows(); first += height) {
                int rows = Math.min(height, x.rows() - first);
                prediction.submit(
                        RowBlock.of(x).slice(first, rows), RowBlock.of(y).slice(first, rows), () -> true);
            }
            while (!prediction.isEmpty()) {
                prediction.take();
            }
        }
        return y;
    }

    /** Starts to fill {@code y}. The worker then calls {@code after}, whose result {@link #take} returns. */
    public void submit(RowBlock x, RowBlock y, Supplier<T> after) {
        int index = (int) (dealt++ % workers.length);
        relay.submit(index, () -> {
            worker(index).map.apply(x, y);
            Predictions.requireInRange(y.isFinite());
            return after.get();
        });
    }

    /** Whether it is time to {@link #take}. */
    public boolean isFull() {
        return relay.isFull();
    }

    public boolean isEmpty() {
        return relay.isEmpty();
    }

    /** Waits for the oldest block. */
    public T take() {
        return relay.take();
    }

    private Worker worker(int index) {
        Worker worker = workers[index];
        if (worker == null) {
            int order = plan.columnsOut();
            Workspace device = workers.length == 1
                    ? Workspace.open(engine, 1, order)
                    : Workspace.openForWorker(engine.forSmallJob(), index, 1, order);
            try {
                worker = new Worker(device, RowMap.of(device, plan));
            } catch (RuntimeException e) {
                device.close();
                throw e;
            }
            workers[index] = worker;
        }
        return worker;
    }

    /** B joins A as further columns, or its factors as further directions. */
    private static RowMap.Plan plan(Model.Terms terms) {
        Dense b = terms.inputCoefficients();
        if (!(terms.coefficients() instanceof Factors factors)) {
            return new RowMap.Plan(
                    null, Blocks.beside(terms.coefficients().dense(HostBackend.PURE_JAVA), b), terms.intercept());
        }
        Dense right = factors.right();
        if (b.columns() > 0) {
            right = Blocks.stack(
                    Blocks.beside(right, new Dense(right.rows(), b.columns())),
                    Blocks.beside(new Dense(b.columns(), factors.width()), Dense.identity(b.columns())));
        }
        return new RowMap.Plan(right, Blocks.beside(factors.left(), b), terms.intercept());
    }

    @Override
    public void close() {
        relay.close();
        for (Worker worker : workers) {
            if (worker != null) {
                worker.device.close();
            }
        }
    }
}
