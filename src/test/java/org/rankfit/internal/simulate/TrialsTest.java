package org.rankfit.internal.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.simulate.Cells.cell;
import static org.rankfit.internal.simulate.Cells.inline;
import static org.rankfit.testing.Reference.matrix;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;
import org.rankfit.device.Backend;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.seam.DeviceMemoryException;
import org.rankfit.internal.seam.Engine;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

class TrialsTest {
    private static final List<Method> TWO = List.of(Catalogue.LSE, Catalogue.TLSE);
    private static final String SYSTEM = "'scenario': 'system', 'dy': null, ";

    /** Two states that follow a third closely, which makes X too ill-conditioned for Cholesky. */
    private static final String STIFF = SYSTEM + "'dx': 3, 'n': 150, 'rank': null, 'decay': null,"
            + " 'matrix': {'rows': [[0.5, 0, 0], [3000, 0, 0], [3000, 0, 0.1]]}";

    private static final Engine EJML = DeviceAccess.engine(TestBackends.shared("ejml"));

    /** One cell for each route to a summary. */
    private static List<String> routes() {
        Random random = new Random(3);
        RealMatrix full = Reference.gaussian(random, 9, 6);
        RealMatrix thin = Reference.gaussian(random, 3, 6);
        return List.of(
                "'n': 301",
                "'covariance': 'squares', 'noise': 'uniform'",
                "'covariance': " + inline(full.transpose().multiply(full).getData()),
                "'covariance': " + inline(thin.transpose().multiply(thin).getData()),
                "'n': 4, 'sigma': 0.01, 'covariance': 'squares'",
                "'n': 6, 'sigma': 0.001",
                "'n': 150, 'noise': 'rademacher', 'design': "
                        + inline(Reference.gaussian(random, 150, 6).getData()),
                "'design': "
                        + inline(
                                Reference.gaussian(random, 40, 3).multiply(thin).getData()),
                "'scenario': 'alignment', 'shift': 2",
                SYSTEM + "'n': 385, 'decay': 0.2",
                SYSTEM + "'n': 258, 'rank': 5, 'decay': 0.2",
                SYSTEM + "'n': 5",
                SYSTEM + "'n': 7",
                STIFF);
    }

    private static Outcomes run(Engine engine, Cell cell, List<Method> methods, long first, int count) {
        try (Trials trials = new Trials(engine, 0, cell, methods)) {
            return trials.run(first, count);
        }
    }

    @OnEachBackend
    void anExplicitTrialIsTheFitOfItsSimulatedRows(Backend backend) {
        for (String route : routes()) {
            for (boolean known : new boolean[] {true, false}) {
                Cell cell = cell(route + ", 'sampling': 'explicit', 'estimators': 'lse', 'knownSigma': " + known);
                if (known || cell.degrees() > 0) {
                    assertFitsItsRows(DeviceAccess.engine(backend), cell);
                }
            }
        }
    }

    /** lse and tlse by their formulas, in Commons Math. */
    private static void assertFitsItsRows(Engine engine, Cell cell) {
        List<double[]> xs = new ArrayList<>();
        List<double[]> ys = new ArrayList<>();
        TrialData.forEachChunk(engine, cell, 2, (x, y) -> {
            xs.addAll(List.of(x.toArray()));
            ys.addAll(List.of(y.toArray()));
        });
        RealMatrix x = matrix(xs.toArray(double[][]::new));
        RealMatrix y = matrix(ys.toArray(double[][]::new));
        SingularValueDecomposition svd = new SingularValueDecomposition(x);
        int q = svd.getRank();
        RealMatrix lse = svd.getSolver().solve(y);
        double sigma = cell.knownSigma()
                ? cell.sigma()
                : y.subtract(x.multiply(lse)).getFrobeniusNorm() / Math.sqrt((double) cell.dy() * (xs.size() - q));
        double log = Math.log(20);
        double width = cell.isSystem() ? Math.sqrt(q + log) : Math.sqrt(q) + Math.sqrt(cell.dy()) + Math.sqrt(log);
        double threshold = 2 * sigma * width / svd.getSingularValues()[q - 1];
        int rank = (int) Arrays.stream(Reference.singularValues(lse))
                .filter(s -> s > threshold)
                .count();
        RealMatrix truth = matrix(Setup.of(cell).coefficients().toArray()).transpose();
        Outcomes found = run(engine, cell, TWO, 1, 3);
        List<RealMatrix> estimates = List.of(lse, lse.multiply(Reference.rightProjector(lse, rank)));
        for (int m = 0; m < 2; m++) {
            double error = Math.pow(estimates.get(m).subtract(truth).getFrobeniusNorm() / truth.getFrobeniusNorm(), 2);
            assertEquals(error, found.error(1, m), 1e-7 * error, cell.values() + " " + TWO.get(m));
        }
        assertEquals(rank, found.rank(1, 1), cell.values().toString());
    }

    @OnEachBackend
    void everyRouteAgreesWithEjmlTrialByTrial(Backend backend) {
        List<Method> methods = List.of(
                Catalogue.LSE, Catalogue.TLSE, Catalogue.TLSE_SHARP, Catalogue.RLSE, Catalogue.RRR, Catalogue.RSC);
        for (String route : routes()) {
            assertParity(backend, cell(route), methods);
        }
        assertParity(backend, cell("'dx': 50, 'dy': 50, 'n': 1000, 'rank': 10, 'sigma': 0.1"), TWO);
        assertParity(backend, cell("'n': 400, 'sigma': 0.1, 'knownSigma': false"), Catalogue.all());
    }

    /** The reference takes each trial alone, so batching is tested too. */
    private static void assertParity(Backend backend, Cell cell, List<Method> methods) {
        long first = (1L << 33) + 5;
        Outcomes batched = run(DeviceAccess.engine(backend), cell, methods, first, 5);
        for (int place = 0; place < 5; place++) {
            Outcomes alone = run(EJML, cell, methods, first + place, 1);
            for (int m = 0; m < methods.size(); m++) {
                String label = cell.values() + " " + methods.get(m);
                double tolerance =
                        methods.get(m).penaltyUnits() != null || methods.get(m).equals(Catalogue.SHRINKAGE)
                                ? 1e-6
                                : 1e-8;
                assertTrue(alone.error(0, m) > 0, label);
                assertEquals(alone.error(0, m), batched.error(place, m), tolerance * alone.error(0, m), label);
                assertEquals(alone.rank(0, m), batched.rank(place, m), label);
            }
        }
    }

    @OnEachBackend
    void withoutNoiseTheMatrixAndItsRankComeBack(Backend backend) {
        for (String sampling : List.of("auto", "explicit")) {
            Cell cell = cell("'sigma': 0, 'knownSigma': false, 'sampling': '" + sampling + "'");
            Outcomes outcomes = run(DeviceAccess.engine(backend), cell, TWO, 0, 2);
            assertEquals(0, outcomes.error(1, 0));
            assertEquals(0, outcomes.error(1, 1), 1e-26);
            assertEquals(2, outcomes.rank(1, 1));
        }
    }

    @OnEachBackend
    void aSingularTrajectoryFailsAlone(Backend backend) {
        // The two states that count are e₀ and e₁ + A e₀. With A = I/2 they are parallel when e₁ = ±e₀: in half the
        // trials.
        Cell cell = cell(SYSTEM
                + "'dx': 2, 'n': 3, 'decay': null, 'noise': 'rademacher', 'matrix': {'rows': [[0.5, 0], [0, 0.5]]}");
        Outcomes outcomes = run(DeviceAccess.engine(backend), cell, TWO, 0, 12);
        List<Boolean> singular = new ArrayList<>();
        for (int trial = 0; trial < 12; trial++) {
            TrialData.forEachChunk(
                    EJML,
                    cell,
                    trial,
                    (x, y) -> singular.add(new SingularValueDecomposition(matrix(x.toArray())).getRank() < 2));
            assertEquals(singular.get(trial), Double.isNaN(outcomes.error(trial, 0)), "trial " + trial);
        }
        assertTrue(singular.contains(true) && singular.contains(false));
    }

    @Test
    void runningOutOfMemoryHalvesTheBatch() {
        Cell cell = cell(STIFF);
        Outcomes roomy = run(EJML, cell, TWO, 0, 20);
        Outcomes cramped = run(withRoomFor(3), cell, TWO, 0, 20);
        for (int place = 0; place < 20; place++) {
            assertEquals(roomy.error(place, 0), cramped.error(place, 0));
        }
        assertThrows(DeviceMemoryException.class, () -> run(withRoomFor(0), cell, TWO, 0, 20));
    }

    private static Engine withRoomFor(int items) {
        return (Engine) Proxy.newProxyInstance(
                Engine.class.getClassLoader(), new Class<?>[] {Engine.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("batchSize")) {
                        return 16;
                    } else if (method.getName().equals("openForWorker") && (int) arguments[1] > items) {
                        throw new DeviceMemoryException("no room");
                    }
                    return method.invoke(EJML, arguments);
                });
    }
}
