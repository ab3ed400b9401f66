package org.rankfit.internal.sweep;

import java.io.IOException;
import java.util.List;
import org.rankfit.internal.base.Slowdowns;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Cell;

/** Runs tasks on one thread for each of an engine's workers. */
public record LocalRunner(Engine engine) implements TaskRunner {
    @Override
    public String backend() {
        return engine.name();
    }

    @Override
    public String device(Spec spec) {
        return spec.sized(engine).device();
    }

    @Override
    public List<String> slowdowns(Spec spec) {
        return spec.slowdowns(engine);
    }

    @Override
    public void run(Spec spec, TaskQueue tasks, Sink sink) throws IOException {
        slowdowns(spec).forEach(Slowdowns::log);
        try (Workers workers = new Workers(spec.sized(engine), spec, tasks, workerCount(spec))) {
            workers.run(sink);
        }
    }

    /** No more than the heap has room for, at one trial each. */
    private int workerCount(Spec spec) {
        long largest =
                spec.cells().stream().mapToLong(Cell::doublesPerTrial).max().orElse(1);
        long room = Runtime.getRuntime().maxMemory() / (2 * Double.BYTES * largest);
        return (int) Math.max(1, Math.min(Math.min(room, spec.trials()), engine.workers()));
    }
}
