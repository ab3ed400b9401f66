package org.rankfit.internal.sweep;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Slowdowns;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Trials;

/** Runs one sweep's tasks on one thread for each worker of the engine that a backend chooses for it. */
public final class LocalRunner implements TaskRunner {
    private final Engine backend;
    private @Nullable Engine chosen;

    public LocalRunner(Engine backend) {
        this.backend = backend;
    }

    @Override
    public String backend() {
        return (chosen != null ? chosen : backend).name();
    }

    @Override
    public String device(Spec spec) {
        return engine(spec).device();
    }

    @Override
    public List<String> slowdowns(Spec spec) {
        return spec.slowdowns(engine(spec));
    }

    @Override
    public void run(Spec spec, TaskQueue tasks, Sink sink) throws IOException {
        chosen = spec.sized(backend);
        slowdowns(spec).forEach(Slowdowns::log);
        try (Workers workers = new Workers(engine(spec), spec, tasks, workerCount(spec))) {
            workers.run(sink);
        }
    }

    private Engine engine(Spec spec) {
        return chosen != null ? chosen : spec.sized(backend);
    }

    /** No more than the heap has room for, at one trial each. */
    private int workerCount(Spec spec) {
        long largest = spec.cells().stream()
                .mapToLong(cell -> Trials.doublesPerTrial(cell, spec.experiment()))
                .max()
                .orElse(1);
        long room = Runtime.getRuntime().maxMemory() / (2 * Double.BYTES * largest);
        return (int)
                Math.max(1, Math.min(Math.min(room, spec.trials()), engine(spec).workers()));
    }
}
