package org.rankfit.internal.simulate;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.estimate.Method;

/** Refuses a cell that cannot be simulated, before any work. Each message names the key. */
final class CellRules {
    /** The side of the largest square matrix that one array holds. */
    private static final int MAX_SIDE = 46_340;

    private static final long MAX_SAMPLES = 1_000_000_000_000_000L;
    private static final long MAX_TRIALS = 10_000_000_000_000L;

    /** States this many times the noise keep about six of its digits. */
    private static final double MAX_GROWTH = 1e10;

    private CellRules() {}

    static void check(Cell cell, List<Method> methods) {
        checkNumbers(cell);
        checkShapes(cell);
        checkMemory(cell);
        if (cell.isSystem()) {
            checkSystem(cell);
        }
        int featureRank = cell.featureRank();
        require(
                cell.scenario() != Scenario.ALIGNMENT || featureRank == cell.dx(),
                "the alignment scenario needs an X of rank dx = " + cell.dx()
                        + ", but n, covariance or design give it rank " + featureRank);
        require(!TestedRank.isAmong(methods) || cell.n() >= 3, "rankTest needs an n of at least 3");
        for (Method method : methods) {
            require(
                    cell.knownSigma()
                            || cell.degrees() > 0
                            || !cell.recipe(method).needsSigma(),
                    method.label() + " cannot estimate sigma, as n = " + cell.n()
                            + " rows leave no residual: raise n, or set knownSigma to true");
        }
    }

    private static void checkNumbers(Cell cell) {
        between("dx", cell.dx(), 1, MAX_SIDE);
        between("dy", cell.dy(), 1, MAX_SIDE);
        between("n", cell.n(), cell.isSystem() ? 2 : 1, MAX_SAMPLES);
        between("trials", cell.trials(), 1, MAX_TRIALS);
        between("shift", cell.shift(), 0, cell.dx());
        Checks.nonNegative("sigma", cell.sigma());
        Checks.probability("delta", cell.delta());
        if (cell.penalty() != null) {
            Checks.nonNegative("penalty", cell.penalty());
        }
        if (cell.decay() != null) {
            Checks.nonNegative("decay", cell.decay());
        }
        if (cell.matrix() != null) {
            double size = HostAlgebra.sumOfSquares(cell.matrix().values());
            require(
                    size >= Double.MIN_NORMAL && Double.isFinite(size),
                    "errors are relative to the squared norm of matrix, which must be finite and > 0, but was " + size);
        }
        between("rank", cell.rank(), 1, Math.min(cell.dx(), cell.dy()));
    }

    private static void checkShapes(Cell cell) {
        requireShape("matrix", cell.matrix(), "dy x dx", cell.dy(), cell.dx());
        requireShape("design", cell.design(), "n x dx", cell.n(), cell.dx());
        requireShape("covariance", cell.covariance().given(), "dx x dx", cell.dx(), cell.dx());
        Covariance noise = cell.noiseCovariance();
        if (noise != null) {
            requireShape("noiseCovariance", noise.given(), "dy x dy", cell.dy(), cell.dy());
            try {
                noise.rank(cell.dy());
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("noiseCovariance: a " + e.getMessage(), e);
            }
        }
        require(
                cell.scenario() != Scenario.ALIGNMENT || cell.matrix() == null,
                "the alignment scenario builds its own A: remove matrix, or use the regression scenario");
    }

    private static void checkMemory(Cell cell) {
        // A fixed X is held with its basis and the work space of their SVD.
        double design = cell.hasFixedDesign() ? (double) cell.n() * cell.dx() : 0;
        double bytes = Double.BYTES * ((double) cell.doublesPerTrial() + 5 * design);
        long heap = Runtime.getRuntime().maxMemory();
        if (design > Checks.MAX_ELEMENTS || bytes > (double) heap) {
            throw new IllegalArgumentException("a trial with dx = " + cell.dx() + ", dy = " + cell.dy()
                    + (design > 0 ? " and a fixed X of n = " + cell.n() + " rows" : "") + " does not fit in memory: "
                    + (design > Checks.MAX_ELEMENTS
                            ? "one matrix holds at most " + Checks.MAX_ELEMENTS + " numbers"
                            : "it needs about " + (long) (bytes / 0x1p20) + " MB, and the heap is " + (heap >> 20)
                                    + " MB (raise it with -Xmx)"));
        }
    }

    private static void checkSystem(Cell cell) {
        require(
                cell.dy() == cell.dx(),
                "a system's A is square: dy must equal dx = " + cell.dx() + ", but was " + cell.dy());
        require(cell.sigma() > 0, "sigma must be > 0 for a system, which never leaves 0 without noise");
        require(cell.design() == null, "a system makes its own states: remove design");
        require(
                cell.covariance().equals(Covariance.IDENTITY),
                "a system's states get their covariance from its noise: remove covariance, or use noiseCovariance");
        if (cell.matrix() != null) {
            double radius = cell.matrix().spectralRadius();
            require(
                    Math.pow(radius, (double) cell.n()) <= MAX_GROWTH,
                    "matrix has spectral radius " + radius + ", so within n = " + cell.n()
                            + " steps the noise is lost in the states' rounding errors: lower n, or use a stable matrix");
        }
    }

    private static void requireShape(String key, @Nullable UserMatrix given, String shape, long rows, int columns) {
        if (given != null && (given.values().rows() != rows || given.values().columns() != columns)) {
            throw new IllegalArgumentException(
                    key + " must be " + shape + " = " + rows + " x " + columns + ", but " + given.name() + " is "
                            + given.values().rows() + " x " + given.values().columns());
        }
    }

    private static void between(String key, long value, long least, long most) {
        require(value >= least && value <= most, key + " must be from " + least + " to " + most + ", but was " + value);
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw new IllegalArgumentException(problem);
        }
    }
}
