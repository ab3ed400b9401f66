package org.rankfit.internal.sweep;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Hash;
import org.rankfit.internal.simulate.TestedRank;

/**
 * A checked sweep with the contents of its files, so that it can be sent to another machine.
 *
 * @param json the keys as the user wrote them
 * @param warnings what was left out of the spec or its files
 */
public record Spec(Map<String, @Nullable Object> json, List<Cell> cells, List<Method> methods, List<String> warnings)
        implements Serializable {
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
        return engine.sizedFor(
                cells.stream().mapToDouble(cell -> cell.numbers(methods.size())).sum());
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
        return Long.toHexString(
                Hash.of(digests, methods.stream().map(Method::label).toList()));
    }
}
