package org.rankfit.internal.cli;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rankfit.device.Availability;
import org.rankfit.device.Backend;
import org.rankfit.internal.ejml.EjmlEngine;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Conditions;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.estimate.Problem;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Workspace;

/** {@code backends --check}: each kind of operation, at sizes that reach each of its methods, against ejml. */
final class BackendsCheck {
    private static final double TOLERANCE = 1e-8;
    private static final int ITEMS = 3;
    private static final int SAMPLES = 1000;

    /** A computation on matrices of about this order, whose result is unique. */
    record Check(String name, int order, Function<Workspace, Batch> work) {}

    private static final List<Check> CHECKS = List.of(
            new Check("random numbers", 50, w -> factor(w, 50).beside(normals(w, 50, 7))),
            new Check("system simulation", 50, w -> normals(w, 40, 50)
                    .propagate(normals(w, 50, 50).times(0.1), w.filled(1, 50, 0))),
            new Check(
                    "Cholesky and solves",
                    50,
                    w -> Decompositions.solve(
                            Decompositions.cholesky(normals(w, 200, 50).gram()), normals(w, 50, 9))),
            new Check("QR", 50, w -> Decompositions.triangularize(normals(w, 200, 50))
                    .gram()),
            eigen(50),
            eigen(80),
            svd(20, 30),
            svd(50, 50),
            svd(64, 64),
            svd(190, 180),
            estimator(Catalogue.TLSE),
            estimator(Catalogue.RSC));

    private BackendsCheck() {}

    /** Checks the usable backends, and the {@code preset} one even if it is not usable, which is then an error. */
    static void run(List<Availability> survey, String preset, Terminal terminal) throws IOException {
        if (!preset.equals("auto")) {
            Backend.named(preset).close();
        }
        List<String> names = survey.stream()
                .filter(backend -> backend.usable() && !backend.name().equals("ejml"))
                .map(Availability::name)
                .toList();
        if (names.isEmpty()) {
            terminal.println("\nNothing was checked: only ejml, the reference, is usable.");
        }
        for (String name : names) {
            try (Backend backend = Backend.named(name)) {
                compare(Engine.of(backend), CHECKS, terminal);
            }
        }
    }

    /** Prints a table, and throws if any result is off. */
    static void compare(Engine engine, List<Check> checks, Terminal terminal) throws IOException {
        // The workers of the other backends are threads on the same hardware.
        int devices = engine.name().equals("cuda") ? engine.workers() : 1;
        TextTable table = new TextTable(engine.name() + " against ejml", "relative gap", "result");
        int failed = 0;
        try (Engine reference = new EjmlEngine(1)) {
            for (Check check : checks) {
                double[][] expected = compute(reference, 0, check);
                for (int device = 0; device < devices; device++) {
                    double gap = largestGap(expected, compute(engine, device, check));
                    boolean agrees = gap <= TOLERANCE;
                    failed += agrees ? 0 : 1;
                    table.row(check.name() + (devices > 1 ? " on cuda:" + device : ""), gap, agrees ? "ok" : "FAILED");
                }
            }
        }
        terminal.println("");
        table.print(terminal);
        terminal.out().flush();
        if (failed > 0) {
            throw new IllegalStateException(engine.name() + " differs from ejml in " + failed + " of "
                    + devices * checks.size() + " checks; do not use it here, and choose another with --backend");
        }
    }

    private static double[][] compute(Engine engine, int worker, Check check) {
        try (Workspace workspace = Workspace.openForWorker(engine, worker, ITEMS, check.order())) {
            Batch result = check.work().apply(workspace);
            double[][] items = new double[ITEMS][result.rows() * result.columns()];
            result.downloadInto(items);
            return items;
        }
    }

    /** In the Frobenius norm, over the items. NaN if any number is. */
    private static double largestGap(double[][] expected, double[][] actual) {
        double largest = 0;
        for (int item = 0; item < ITEMS; item++) {
            double gap = 0;
            double norm = 0;
            for (int i = 0; i < expected[item].length; i++) {
                gap = Math.hypot(gap, actual[item][i] - expected[item][i]);
                norm = Math.hypot(norm, expected[item][i]);
            }
            largest = Math.max(largest, gap / norm);
        }
        return largest;
    }

    private static Check eigen(int size) {
        return new Check("eigenvalues, " + size + " x " + size, size, w -> {
            Decompositions.Eigen eigen =
                    Decompositions.eigen(normals(w, 2 * size, size).gram());
            return eigen.values()
                    .beside(eigen.vectors().times(eigen.values().transpose()).dotTranspose(eigen.vectors()));
        });
    }

    /** U diag(s²) Vᵀ, which tests all three parts and does not depend on the vectors' signs. */
    private static Check svd(int rows, int columns) {
        return new Check("SVD, " + rows + " x " + columns, Math.max(rows, columns), w -> {
            Decompositions.Svd svd = Decompositions.svd(normals(w, rows, columns));
            return svd.u().times(svd.values().square().transpose()).dotTranspose(svd.v());
        });
    }

    private static Check estimator(Method method) {
        return new Check(method.label() + ", 50 x 50 of rank 5", 50, w -> {
            Batch r = factor(w, 50);
            Batch signal = normals(w, 50, 5).dot(normals(w, 5, 50));
            Conditions conditions =
                    new Conditions(w.scalar(SAMPLES), w.scalar(SAMPLES - 50), null, w.scalar(1), 0.05, false);
            return method.estimate(
                            Problem.of(r, r.dot(signal).plus(normals(w, 50, 50)), conditions), Method.ANY_RANK, null)
                    .coefficients();
        });
    }

    private static Batch normals(Workspace workspace, int rows, int columns) {
        return workspace.draw(
                Distribution.NORMAL, new RandomStream(rows, columns), trials(workspace), 0, rows, columns);
    }

    private static Batch factor(Workspace workspace, int size) {
        return workspace.bartlett(new RandomStream(0, 0), trials(workspace), SAMPLES, size);
    }

    private static Batch trials(Workspace workspace) {
        return workspace.scalars(IntStream.range(0, ITEMS).asDoubleStream().toArray());
    }
}
