package org.rankfit.internal.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.TableWriter;

/** Runs the usual commands on a tiny problem, so that the launcher can list the classes that they load. */
public final class Rehearsal {
    private static final String SPEC =
            "{\"scenario\": \"regression\", \"dx\": 4, \"n\": 40, \"rank\": 2, \"sigma\": 0.1, \"decay\": 1, \"trials\": 4,"
                    + " \"estimators\": [\"shrinkage\", \"tlse\"]}";

    /** Enough for the workers to start. */
    private static final int LONG_ROWS = 13_000;

    /** Enough for a fit in the space of the rows. */
    private static final int WIDE_COLUMNS = 2500;

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        System.setProperty("rankfit.lanes", "2");
        Path folder = Files.createTempDirectory("rankfit");
        try {
            String spec = Files.writeString(folder.resolve("spec.json"), SPEC).toString();
            String x = folder.resolve("x.csv").toString();
            String y = folder.resolve("y.csv").toString();
            String model = folder.resolve("model.json").toString();
            run("backends");
            run("simulate", spec, "--out", folder.toString(), "--backend", "cpu");
            run("fit", "--x", x, "--y", y, "--out", model, "--backend", "cpu");
            run("predict", model, "--x", x);
            String array = folder.resolve("x.npy").toString();
            String archive = folder.resolve("model.npz").toString();
            String targets = folder.resolve("y.npy").toString();
            Random random = new Random(0);
            TableWriter.write(Path.of(array), List.of(), table(random, LONG_ROWS, 3));
            TableWriter.write(Path.of(targets), List.of(), table(random, LONG_ROWS, 3));
            run("fit", "--x", array, "--y", targets, "--out", archive, "--backend", "cpu");
            run("predict", archive, "--x", array, "--out", targets, "--backend", "cpu");
            run("identify", "--states", array, "--out", archive, "--backend", "cpu");
            TableWriter.write(Path.of(array), List.of(), table(random, 12, WIDE_COLUMNS));
            run("fit", "--x", array, "--y", array, "--out", archive, "--backend", "cpu");
            run("identify", "--states", array, "--out", archive, "--backend", "cpu");
            TableWriter.write(Path.of(array), List.of(), table(random, 800, 30));
            run("identify", "--states", array, "--lags", "10", "--backend", "cpu");
            run("identify", "--states", x, "--order", "auto", "--out", model, "--backend", "cpu");
            run("forecast", model, "--states", x, "--steps", "2");
            run("sweep", spec, "--out", folder.resolve("sweep").toString(), "--backend", "cpu");
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private static Dense table(Random random, int rows, int columns) {
        return new Dense(rows, columns, random.doubles((long) rows * columns).toArray());
    }

    private static void run(String... args) {
        if (Main.run(args, OutputStream.nullOutputStream(), System.err) != 0) {
            throw new IllegalStateException(args[0] + " failed");
        }
    }
}
