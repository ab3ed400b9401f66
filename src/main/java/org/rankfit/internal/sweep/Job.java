package org.rankfit.internal.sweep;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A sweep with all that its driver needs.
 *
 * @param folder null to write nothing
 * @param cancelled polled on the calling thread, several times a second
 */
public record Job(
        Spec spec,
        @Nullable Path folder,
        boolean perTrial,
        boolean overwrite,
        Progress progress,
        BooleanSupplier cancelled) {
    /** Told the trials done, those of earlier runs included, on the calling thread. */
    public interface Progress {
        void update(long done, long total);
    }

    /** A sweep in memory that nobody watches. */
    public static Job of(Spec spec) {
        return new Job(spec, null, false, false, (done, total) -> {}, () -> false);
    }

    /** Runs what the folder has not recorded yet, and writes the outputs. */
    public Results run(TaskRunner runner) throws IOException {
        if (folder == null) {
            if (perTrial) {
                throw new IllegalArgumentException(
                        "each trial's results go to a file: give a folder with `withOutput`");
            }
            return new Driver(this, runner, null).run();
        }
        try (Folder open = Folder.open(folder, spec, perTrial, overwrite)) {
            Results results = new Driver(this, runner, open).run();
            open.finish(results);
            return results;
        }
    }
}
