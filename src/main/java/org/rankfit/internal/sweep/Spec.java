package org.rankfit.internal.sweep;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.seam.Effort;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Experiment;
import org.rankfit.internal.simulate.Hash;
import org.rankfit.internal.simulate.TestedRank;
import org.rankfit.internal.simulate.Trials;

/**
 * A checked sweep with the contents of its files, so that it can be sent to another machine.
 *
 * @param json the keys as the user wrote them
 * @param warnings what was left out of the spec or its files
 * @param experiment the user's own generator, estimators and metric; null if there are none
 */
public record Spec(
        Map<String, @Nullable Object> json,
        List<Cell> cells,
        List<Method> methods,
        List<String> warnings,
        @Nullable Experiment experiment)
        implements Serializable {
    /** Drawing a number takes about as long as this many operations. */
    private static final double OPERATIONS_A_DRAW = 30;

    Spec(Map<String, @Nullable Object> json, List<Cell> cells, List<Method> methods, List<String> warnings) {
        this(json, cells, methods, warnings, null);
    }

    /** Reads a file. The files that it names are looked for beside it, and then in the working folder. */
    public static Spec read(Path file) throws IOException {
        return of(JsonObject.read(file), file.toAbsolutePath().getParent());
    }

    public static Spec of(JsonObject json, @Nullable Path folder) throws IOException {
        return new Grid(json, new SpecFiles(json, folder)).spec();
    }

    /** A sweep of cells that were made in code, such as by {@link Cell#resized}. */
    public static Spec of(List<Cell> cells, List<Method> methods) {
        cells.forEach(cell -> cell.require(methods));
        return new Spec(Map.of(), List.copyOf(cells), List.copyOf(methods), List.of());
    }

    /** The same with these parts, or a refusal if two estimators share a name or a trial's rows do not fit. */
    public Spec with(Experiment own) {
        Spec spec = new Spec(json, cells, methods, warnings, own);
        Set<String> names = new HashSet<>();
        for (String name : spec.estimators()) {
            if (!names.add(name)) {
                throw new IllegalArgumentException("the sweep already has an estimator named " + Words.quote(name));
            }
        }
        for (Cell cell : cells) {
            double numbers = (double) cell.n() * (cell.dx() + cell.dy());
            if (numbers > Checks.MAX_ELEMENTS
                    || 4 * Double.BYTES * numbers
                            > (double) Runtime.getRuntime().maxMemory()) {
                throw new IllegalArgumentException("a sweep with its own generator, estimator or metric holds all rows"
                        + " of a trial, and n = " + cell.n() + " do not fit in memory: lower n, or raise -Xmx");
            }
        }
        return spec;
    }

    /** The names of the methods, and then of the user's own estimators. */
    public List<String> estimators() {
        return Stream.concat(
                        methods.stream().map(Method::label),
                        experiment == null ? Stream.empty() : experiment.estimators().stream())
                .toList();
    }

    /** The names of the user's own generator and metric, under those keys. */
    Map<String, String> ownParts() {
        Map<String, String> names = new LinkedHashMap<>();
        if (experiment != null) {
            Optional.ofNullable(experiment.generator()).ifPresent(name -> names.put("generator", name));
            Optional.ofNullable(experiment.metric()).ifPresent(name -> names.put("metric", name));
        }
        return names;
    }

    Trials trials(Engine engine, int worker, int cell) {
        return new Trials(engine, worker, cells.get(cell), methods, experiment);
    }

    /** Whether it runs the rank test, and counts how often each estimator finds the true rank. */
    public boolean testsRank() {
        return TestedRank.isAmong(methods);
    }

    /** The trials of all cells together. */
    public long trials() {
        return cells.stream().mapToLong(Cell::trials).sum();
    }

    /** The engine for this much work. It depends on the spec alone, so a resumed or spread run uses the same kernels. */
    public Engine sized(Engine engine) {
        int estimators = estimators().size();
        double numbers = cells.stream()
                .mapToDouble(cell -> cell.numbers(estimators)
                        + (experiment == null
                                ? 0
                                : (double) cell.trials() * (double) cell.n() * (cell.dx() + cell.dy())))
                .sum();
        return engine.chosenFor(cells.stream().map(this::effort).reduce(Effort.NONE, Effort::plus))
                .sizedFor(numbers);
    }

    /** The rank test takes its trials one by one, which no GPU speeds up. */
    private Effort effort(Cell cell) {
        double width = cell.dx() + cell.dy();
        double rows = cell.drawsRows() || experiment != null ? (double) cell.n() : 0;
        int cost = estimators().size()
                + methods.stream().mapToInt(method -> method.relativeCost() - 1).sum();
        return Effort.ofEstimate(cell.dx(), cell.dy())
                .times(cost)
                .plus(new Effort(0, rows * width * (OPERATIONS_A_DRAW + width), 0))
                .times(testsRank() ? 0 : (double) cell.trials());
    }

    /** Why this sweep is far slower on an engine than it could be. */
    public List<String> slowdowns(Engine engine) {
        int order = cells.stream()
                .mapToInt(cell -> Math.max(cell.dx(), cell.dy()))
                .min()
                .orElse(1);
        return sized(engine).slowdowns(order);
    }

    /** The keys that at least one cell has a value for. */
    public List<String> keys() {
        Set<String> present = new HashSet<>();
        cells.forEach(cell -> present.addAll(cell.values().keySet()));
        return Cell.KEYS.stream().filter(present::contains).toList();
    }

    /** The keys in which cells differ, without those that only follow from another, as dy does from dx. */
    public List<String> axes() {
        Map<String, Object> first = cells.get(0).values();
        Set<String> varying = new HashSet<>();
        for (Cell cell : cells) {
            cell.values().forEach((key, value) -> {
                if (!value.equals(first.get(key)) && (json.isEmpty() || json.get(key) != null || key.equals("shift"))) {
                    varying.add(key);
                }
            });
        }
        return Cell.KEYS.stream().filter(varying::contains).toList();
    }

    /** Equal for two specs that ask for the same results, however they are spelled. */
    String fingerprint() {
        List<Long> digests = cells.stream().map(Cell::digest).toList();
        long hash = Hash.of(digests, estimators());
        return Long.toHexString(experiment == null ? hash : Hash.of(hash, ownParts()));
    }
}
