package org.rankfit.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.Matrix;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Guarantee;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.io.Json;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Covariance;
import org.rankfit.internal.simulate.Noise;
import org.rankfit.internal.simulate.Scenario;
import org.rankfit.internal.simulate.Setup;
import org.rankfit.internal.simulate.UserMatrix;
import org.rankfit.theory.Bound;
import org.rankfit.theory.Bounds;

/**
 * How many samples a target error needs, and what rank is worth estimating, by bound and by simulation. It is
 * immutable.
 *
 * <p>The target is ‖Â − A‖_F ≤ ε with probability 1 − δ. The spec has one cell, and may bring its own A as {@code
 * matrix}. Rank and error bounds are at the spec's n, and the error bounds are on the square, ‖Â − A‖²_F.
 */
public final class Plan {
    /** Floating-point operations, roughly, for all estimators together. */
    private static final double BUDGET = 3e11;

    private final Cell cell;
    private final double epsilon;
    private final Bounds bounds;
    private final Method bounded;
    private final Map<String, OptionalLong> simulated = new LinkedHashMap<>();
    private final List<String> caveats;

    private Plan(Engine engine, Cell cell, List<Method> methods, double epsilon, double effort) {
        this.cell = cell;
        this.epsilon = epsilon;
        bounds = boundsOf(cell);
        bounded = methods.stream()
                .filter(method -> guarantee(cell, method) != null)
                .findFirst()
                .orElse(Catalogue.TLSE);
        List<String> remarks = new ArrayList<>();
        Cell growing = cell.hasFixedDesign() ? withRandomDesign(cell) : cell;
        for (Method method : methods) {
            SimulatedNeed.Result need =
                    new SimulatedNeed(engine, growing, method, effort * BUDGET / methods.size()).find(epsilon);
            simulated.put(method.label(), need.samples());
            remarks.addAll(need.notes());
        }
        if (cell.hasFixedDesign()) {
            remarks.add("A fixed X cannot grow, so the simulation draws Gaussian rows with its covariance.");
        }
        if (cell.noise() != Noise.GAUSSIAN) {
            remarks.add("The lower bounds are proved for Gaussian noise only.");
        }
        if (!cell.knownSigma()) {
            remarks.add("The upper bound takes sigma as known.");
        }
        caveats = List.copyOf(remarks);
    }

    /**
     * Makes a plan. The simulation's work is limited, to about half a minute of one core.
     *
     * @param backend where the trials run
     * @param spec one cell, and the estimators to simulate
     * @param epsilon ε, finite and positive
     * @return the plan
     * @throws IllegalArgumentException if the spec has several cells, a singular covariance or an unstable system
     */
    public static Plan of(Backend backend, SweepSpec spec, double epsilon) {
        return of(backend, spec, epsilon, 1);
    }

    /**
     * As {@link #of(Backend, SweepSpec, double)}, with another limit on the simulation's work.
     *
     * @param backend where the trials run
     * @param spec one cell, and the estimators to simulate
     * @param epsilon ε, finite and positive
     * @param effort a positive factor on the limit
     * @return the plan
     */
    public static Plan of(Backend backend, SweepSpec spec, double epsilon, double effort) {
        Checks.positive("epsilon", epsilon);
        Checks.positive("effort", effort);
        List<Cell> cells = spec.spec().cells();
        if (cells.size() != 1) {
            throw new IllegalArgumentException("a plan is for one cell, but the spec has " + cells.size()
                    + ": give one value for " + String.join(" and ", spec.spec().axes()));
        }
        return new Plan(DeviceAccess.engine(backend), cells.get(0), spec.spec().methods(), epsilon, effort);
    }

    /** {@return the cell's bounds, for other values of n and ε} */
    public Bounds bounds() {
        return bounds;
    }

    /** {@return k*, the rank that is worth estimating from the spec's n samples} */
    public int optimalRank() {
        return bounds.optimalRank(cell.n());
    }

    /** {@return γ, or β for a system: the order of the least squared error at the spec's n} */
    public Bound errorFloor() {
        return bounds.errorFloor(cell.n());
    }

    /** {@return the bound on the squared error of {@link #upperBoundEstimator}, with the constants of the proofs} */
    public Bound upperBound() {
        String theorem = Objects.requireNonNull(guarantee(cell, bounded)).theorem();
        return bounds.upperBound(Bounds.Method.valueOf(theorem), cell.n());
    }

    private static @Nullable Guarantee guarantee(Cell cell, Method method) {
        return method.guarantee(cell.recipe(method), cell.isSystem());
    }

    /** {@return the first of the spec's estimators that has an upper bound, or else tlse} */
    public String upperBoundEstimator() {
        return bounded.label();
    }

    /** {@return the samples that any estimator needs for the target} */
    public Bound samplesLowerBound() {
        return bounds.samplesLowerBound(epsilon);
    }

    /** {@return the samples at which the spec's first estimator met the target; if empty, {@link #warnings} say why} */
    public OptionalLong samplesSimulated() {
        return simulated.values().iterator().next();
    }

    /** {@return {@link #samplesSimulated} for each estimator, in the spec's order} */
    public Map<String, OptionalLong> samplesByEstimator() {
        return Collections.unmodifiableMap(simulated);
    }

    /** {@return a sentence for each target not reached, each limit that the simulation met and each failed hypothesis} */
    public List<String> warnings() {
        Stream<String> unreachable = Double.isFinite(samplesLowerBound().value())
                ? Stream.of()
                : Stream.of(
                        "By the lower bound, no number of samples reaches the target with rank " + cell.rank() + ".");
        return Stream.of(unreachable, caveats.stream(), allBounds().flatMap(bound -> bound.failedHypotheses().stream()))
                .flatMap(sentences -> sentences)
                .distinct()
                .toList();
    }

    /** {@return a sentence for each open constant or approximation in the bounds} */
    public List<String> notes() {
        return allBounds().flatMap(bound -> bound.notes().stream()).distinct().toList();
    }

    /** {@return the plan as a JSON object, in which a number of samples that was not found is null} */
    public String toJson() {
        Map<String, @Nullable Object> byEstimator = new LinkedHashMap<>();
        simulated.forEach((estimator, samples) -> byEstimator.put(estimator, orNull(samples)));
        double lower = samplesLowerBound().value();
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("epsilon", epsilon);
        json.put("delta", cell.delta());
        json.put("n", cell.n());
        json.put("optimalRank", optimalRank());
        json.put("errorFloor", errorFloor().value());
        json.put("upperBound", upperBound().value());
        json.put("upperBoundEstimator", upperBoundEstimator());
        json.put("samplesLowerBound", lower < 0x1p63 ? (Object) (long) lower : (Object) lower);
        json.put("samplesSimulated", orNull(samplesSimulated()));
        json.put("samplesByEstimator", byEstimator);
        json.put("warnings", warnings());
        json.put("notes", notes());
        return Json.toText(json);
    }

    private Stream<Bound> allBounds() {
        return Stream.of(errorFloor(), samplesLowerBound(), upperBound());
    }

    private static @Nullable Long orNull(OptionalLong samples) {
        return samples.isPresent() ? Long.valueOf(samples.getAsLong()) : null;
    }

    private static Bounds boundsOf(Cell cell) {
        Setup setup = Setup.of(cell);
        Matrix a = SimulatedData.matrix(setup.coefficients());
        Bounds bounds =
                cell.isSystem() ? Bounds.system(a) : Bounds.regression(a, SimulatedData.matrix(setup.covariance()));
        return bounds.withSigma(cell.sigma()).withDelta(cell.delta()).withRank(cell.rank());
    }

    private static Cell withRandomDesign(Cell cell) {
        Setup setup = Setup.of(cell);
        return new Cell(
                Scenario.REGRESSION,
                new UserMatrix("matrix", setup.coefficients()),
                null,
                Covariance.of(new UserMatrix("design", setup.covariance())),
                cell.dx(),
                cell.dy(),
                cell.n(),
                cell.rank(),
                cell.sigma(),
                null,
                0,
                cell.noise(),
                cell.noiseCovariance(),
                cell.knownSigma(),
                cell.delta(),
                cell.penalty(),
                cell.sampling(),
                cell.seed(),
                cell.trials());
    }
}
