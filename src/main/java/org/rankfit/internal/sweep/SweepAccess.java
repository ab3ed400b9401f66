package org.rankfit.internal.sweep;

import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lets other packages run a public {@code Sweep} on their own {@link TaskRunner}, with no internal type in its API. */
public final class SweepAccess {
    /** Takes a {@code Sweep} and returns its {@code SweepResult}; this package cannot name them. */
    public interface Launcher {
        Object run(Object sweep, TaskRunner runner) throws IOException;
    }

    private static volatile @Nullable Launcher launcher;

    private SweepAccess() {}

    /** Called as the class {@code Sweep} loads, so before there is one to run. */
    public static void install(Launcher installed) {
        launcher = installed;
    }

    /** {@code run(sweep, runner, SweepResult.class)}. */
    public static <T> T run(Object sweep, TaskRunner runner, Class<T> resultType) throws IOException {
        return resultType.cast(Objects.requireNonNull(launcher).run(sweep, runner));
    }
}
