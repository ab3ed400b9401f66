package org.rankfit.internal.cli;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.device.Backend;
import picocli.CommandLine.Option;

/** The options of every command that computes. */
final class BackendOptions {
    private static final String VARIABLE = "RANKFIT_BACKEND";

    @Option(
            names = "--backend",
            paramLabel = "NAME",
            completionCandidates = Names.class,
            description = "Where to compute: auto, cuda, cuda:N, cpu or ejml. Default: " + VARIABLE + ", else auto.")
    @Nullable
    String backend;

    @Option(names = "--threads", paramLabel = "N", description = "The most CPU threads to use. Default: all.")
    int threads = Runtime.getRuntime().availableProcessors();

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return List.of("auto", "cuda", "cpu", "ejml").iterator();
        }
    }

    /** The backend that was asked for. */
    String name() {
        return backend != null ? backend : defaultName();
    }

    static String defaultName() {
        String name = System.getenv(VARIABLE);
        return name == null || name.isBlank() ? "auto" : name.strip();
    }

    Backend open() {
        try {
            return Backend.named(name(), threads);
        } catch (IllegalArgumentException e) {
            boolean fromVariable =
                    backend == null && String.valueOf(e.getMessage()).startsWith("backend");
            throw new IllegalArgumentException((fromVariable ? VARIABLE + ": " : "--") + e.getMessage(), e);
        }
    }

    /** Loads OpenBLAS while the arguments are parsed, if they are those of a fit on the default backend. */
    static @Nullable PendingBackend headStart(List<String> args) {
        if (args.isEmpty() || !List.of("fit", "identify", "compare").contains(args.get(0))) {
            return null;
        }
        boolean chosen =
                String.join(" ", args).contains(" --backend") || !defaultName().equals("auto");
        return chosen ? null : new PendingBackend(() -> Backend.named("cpu"));
    }

    /** Starts to open the backend, so that its native libraries load while the caller reads files. */
    PendingBackend openInBackground() {
        return new PendingBackend(this::open);
    }
}
