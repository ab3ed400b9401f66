package org.rankfit.internal.bridge;

import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.sweep.TaskRunner;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepResult;

/** Runs a {@link Sweep} on another package's {@link TaskRunner}. */
public final class SweepAccess {
    /** The side of {@code org.rankfit.sweep}. */
    public interface Launcher {
        SweepResult run(Sweep sweep, TaskRunner runner) throws IOException;
    }

    private static volatile @Nullable Launcher launcher;

    private SweepAccess() {}

    /** Called as the class {@link Sweep} loads, so before there is one to run. */
    public static void install(Launcher installed) {
        launcher = installed;
    }

    public static SweepResult run(Sweep sweep, TaskRunner runner) throws IOException {
        return Objects.requireNonNull(launcher, "sweep").run(sweep, runner);
    }
}
