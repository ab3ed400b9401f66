package org.rankfit.internal.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Outcomes;
import org.rankfit.internal.simulate.Setup;

/** Each trial's error in memory, for callers that need more of its law than a sweep's summary has. */
public final class TrialErrors {
    private TrialErrors() {}

    /** ‖Â − A‖²_F, not relative, as [method][trial], computed on all the engine's workers. NaN where a trial failed. */
    public static double[][] squared(Engine engine, Cell cell, List<Method> methods) {
        Spec spec = Spec.of(List.of(cell), methods);
        Checks.elements("trials", methods.size(), cell.trials());
        double[][] errors = new double[methods.size()][(int) cell.trials()];
        double scale = Setup.of(cell).squaredNorm();
        try {
            new LocalRunner(engine).run(spec, new TaskQueue(spec, 0, 0, true), result -> {
                for (Outcomes outcomes : result.outcomes()) {
                    for (int m = 0; m < errors.length; m++) {
                        for (int place = 0; place < outcomes.count(); place++) {
                            errors[m][(int) outcomes.first() + place] = scale * outcomes.error(place, m);
                        }
                    }
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return errors;
    }
}
