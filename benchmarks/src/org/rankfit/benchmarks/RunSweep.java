package org.rankfit.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import org.rankfit.device.Backend;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepSpec;

/** {@code SPEC}: runs a sweep as a user's program would, and prints its first mean error. */
public final class RunSweep {
    private RunSweep() {}

    public static void main(String[] args) throws IOException {
        try (Backend backend = Backend.named("cpu")) {
            System.out.println(Sweep.of(SweepSpec.load(Path.of(args[0])))
                    .run(backend)
                    .rows()
                    .get(0)
                    .errorMean());
        }
    }
}
