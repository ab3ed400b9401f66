package org.rankfit.internal.cli;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rankfit.device.Availability;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.ejml.EjmlEngine;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Conditions;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.estimate.Problem;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.GramSums;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Thresholding;
import org.rankfit.internal.seam.Workspace;

/** {@code backends --check}: each kind of operation, at sizes that reach each of its methods, against ejml. */
final class BackendsCheck {
    private static final double TOLERANCE = 1e-8;
    private static final int ITEMS = 2;
    private static final int SAMPLES = 1000;

    /** A computation on matrices of about this order, whose result is unique. */
    record Check(String name, int items, int order, Function<Workspace, Batch> work) {
        Check(String name, int order, Function<Workspace, Batch> work) {
            this(name, ITEMS, order, work);
        }

        /** The same on a single matrix, for which a backend may have other routines. */
        Check alone() {
            return new Check(name + ", alone", 1, order, work);
        }
    }

    /** On cuda they reach every kernel and library call. The largest of each kind outgrows any shared memory. */
    private static final List<Check> CHECKS = List.of(
            new Check("random numbers", 50, w -> factor(w, 50).beside(normals(w, 50, 7))),
            simulation(50),
            simulation(180),
            solves(50),
            solves(80),
            solves(80).alone(),
            qr(),
            qr().alone(),
            eigen(20),
            eigen(50),
            eigen(180),
            eigen(80).alone(),
            svd(20, 30),
            svd(50, 50),
            svd(4000, 8),
            svd(400, 80).alone(),
            svd(8, 4000).alone(),
            new Check("right vectors, 8 x 4000, alone", 1, 8, BackendsCheck::wideVectors),
            estimator(Catalogue.TLSE, 50),
            estimator(Catalogue.RSC, 50),
            estimator(Catalogue.TLSE, 250),
            estimator(Catalogue.TLSE, 80).alone(),
            new Check("sums of rows", 1, 41, BackendsCheck::sums));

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
                compare(DeviceAccess.engine(backend), CHECKS, terminal);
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
        try (Workspace workspace = Workspace.openForWorker(engine, worker, check.items(), check.order())) {
            Batch result = check.work().apply(workspace);
            double[][] items = new double[check.items()][result.rows() * result.columns()];
            result.downloadInto(items);
            return items;
        }
    }

    /** In the Frobenius norm, over the items. NaN if any number is. */
    private static double largestGap(double[][] expected, double[][] actual) {
        double largest = 0;
        for (int item = 0; item < expected.length; item++) {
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

    private static Check simulation(int size) {
        return new Check("system simulation, order " + size, size, w -> normals(w, 40, size)
                .propagate(normals(w, size, size).times(0.05), w.filled(1, size, 0)));
    }

    private static Check solves(int size) {
        return new Check("Cholesky and solves, order " + size, size, w -> {
            Batch r = Decompositions.cholesky(normals(w, 200, size).gram());
            return Decompositions.invert(r).beside(Decompositions.solveTransposed(r, normals(w, size, 9)));
        });
    }

    private static Check qr() {
        return new Check(
                "QR", 50, w -> Decompositions.triangularize(normals(w, 200, 50)).gram());
    }

    /** Enough rows for several transfers, as chunks and as a matrix. */
    private static Batch sums(Workspace workspace) {
        Dense rows = normals(workspace, 15_000, 20).download().get(0);
        GramSums sums = GramSums.of(workspace, new GramSums.Plan(20, 20, new Dense(1, 40), true));
        for (int chunk = 0; chunk < 2; chunk++) {
            sums.add(new Chunk(RowBlock.of(rows), RowBlock.of(rows), null));
        }
        return sums.total(true)
                .block(1, 21, 20, 20)
                .plus(workspace.share(rows).gram())
                .plus(workspace.share(rows.block(0, 0, 20, 20)));
    }

    private static Check eigen(int size) {
        return new Check("eigenvalues, " + size + " x " + size, size, w -> {
            Decompositions.Eigen eigen =
                    Decompositions.eigen(normals(w, 2 * size, size).gram());
            return eigen.values()
                    .beside(eigen.vectors().times(eigen.values().transpose()).dotTranspose(eigen.vectors()));
        });
    }

    /** U diag(s²) Vᵀ and a thresholded matrix, which do not depend on the vectors' signs. */
    private static Check svd(int rows, int columns) {
        return new Check("SVD, " + rows + " x " + columns, Math.min(rows, columns), w -> {
            Batch a = normals(w, rows, columns);
            Decompositions.Svd svd = Decompositions.svd(a);
            Batch squares = svd.values().times(Decompositions.singularValues(a));
            // So small a column makes the thresholding take a true SVD.
            Batch graded = a.times(w.range(columns).transpose().above(0).plus(1e-5));
            return svd.u()
                    .times(squares.transpose())
                    .dotTranspose(svd.v())
                    .plus(Thresholding.soft(graded, w.scalar(1e-6)).times(squares.block(0, 0, 1, 1)));
        });
    }

    private static Batch wideVectors(Workspace workspace) {
        Spectrum spectrum = Spectrum.of(normals(workspace, 8, 4000));
        return spectrum.rightVectors(
                        spectrum.valuesAbove(workspace.scalar(0)).above(0).sum())
                .square();
    }

    private static Check estimator(Method method, int size) {
        return new Check(method.label() + ", " + size + " x " + size + " of rank 5", size, w -> {
            Batch r = factor(w, size);
            Batch signal = normals(w, size, 5).dot(normals(w, 5, size));
            Conditions conditions =
                    new Conditions(w.scalar(SAMPLES), w.scalar(SAMPLES - size), null, w.scalar(1), 0.05, false);
            return method.estimate(
                            Problem.of(r, r.dot(signal).plus(normals(w, size, size)), conditions),
                            Method.ANY_RANK,
                            null)
                    .coefficients();
        });
    }

    private static Batch normals(Workspace workspace, int rows, int columns) {
        return workspace.draw(
                Distribution.NORMAL, new RandomStream(rows, columns % 256), trials(workspace), 0, rows, columns);
    }

    private static Batch factor(Workspace workspace, int size) {
        return workspace.bartlett(new RandomStream(0, 0), trials(workspace), SAMPLES, size);
    }

    private static Batch trials(Workspace workspace) {
        return workspace.scalars(
                IntStream.range(0, workspace.items()).asDoubleStream().toArray());
    }
}
