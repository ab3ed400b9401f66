package org.rankfit.internal.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Noise;
import org.rankfit.internal.simulate.Sampling;
import org.rankfit.internal.simulate.Scenario;
import org.rankfit.internal.simulate.TestedRank;

/** Expands a spec's lists into its cells. The later a key stands in {@link Cell#KEYS}, the faster it varies. */
final class Grid {
    static final int MAX_CELLS = 100_000;

    private static final String ESTIMATORS = "estimators";
    private static final String RANK_TEST = "rankTest";

    private final JsonObject json;
    private final SpecFiles files;
    private final Map<String, List<?>> axes = new LinkedHashMap<>();
    private final Set<Cell> cells = new LinkedHashSet<>();
    private final List<String> warnings = new ArrayList<>();

    Grid(JsonObject json, SpecFiles files) {
        this.json = json.allowOnly(Stream.concat(Cell.KEYS.stream(), Stream.of(ESTIMATORS, RANK_TEST))
                .toList());
        this.files = files;
    }

    Spec spec() throws IOException {
        List<Method> estimators = json.has(ESTIMATORS)
                ? axis(ESTIMATORS, (name, value) -> choice(name, value, Catalogue.all(), Catalogue.labels()))
                : List.of(Catalogue.SHRINKAGE);
        List<Method> methods = json.bool(RANK_TEST, false)
                ? Stream.concat(estimators.stream(), Stream.of(new TestedRank()))
                        .toList()
                : estimators;
        try {
            Cell.KEYS.stream().filter(json::has).forEach(key -> axes.put(key, axis(key, reader(key))));
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
        dropUnusedKeys(methods);
        requireCells(axes.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b));
        try {
            expand(List.copyOf(axes.keySet()), new HashMap<>(), methods);
        } catch (IllegalArgumentException e) {
            throw json.error(String.valueOf(e.getMessage()));
        }
        warnings.addAll(files.notes());
        return new Spec(
                Collections.unmodifiableMap(new LinkedHashMap<>(json.asMap())),
                List.copyOf(cells),
                methods,
                List.copyOf(warnings));
    }

    private BiFunction<String, @Nullable Object, ?> reader(String key) {
        return switch (key) {
            case "scenario" -> (name, value) -> choice(name, value, Scenario.values());
            case "noise" -> (name, value) -> choice(name, value, Noise.values());
            case "sampling" -> (name, value) -> choice(name, value, Sampling.values());
            case "matrix", "design" -> files::matrix;
            case "covariance", "noiseCovariance" -> files::covariance;
            case "dx", "dy", "rank", "shift" -> json::asInteger;
            case "n", "seed", "trials" -> json::asLong;
            case "knownSigma" -> json::asBoolean;
            default -> json::asNumber;
        };
    }

    private <T> List<T> axis(String key, BiFunction<String, @Nullable Object, T> reader) {
        Object given = json.value(key);
        List<T> values = given instanceof List ? json.list(key, reader) : List.of(reader.apply(key, given));
        if (values.isEmpty()) {
            throw json.error(key + " must have at least one value, but is an empty list");
        }
        Set<T> seen = new HashSet<>();
        for (T value : values) {
            if (!seen.add(value)) {
                throw json.error(key + " lists " + Words.quote(spelling(value)) + " twice");
            }
        }
        return values;
    }

    private static String spelling(Object value) {
        if (value instanceof Method method) {
            return method.label();
        }
        return value instanceof Enum<?> choice ? Cell.label(choice) : value.toString();
    }

    private <T extends Enum<T>> T choice(String name, @Nullable Object value, T[] choices) {
        return choice(
                name,
                value,
                List.of(choices),
                Arrays.stream(choices).map(Cell::label).toList());
    }

    private <T> T choice(String name, @Nullable Object value, List<T> choices, List<String> labels) {
        String text = json.asString(name, value);
        if (!labels.contains(text)) {
            throw json.error(name + " cannot be " + Words.quote(text) + "; " + Words.suggest(text, labels));
        }
        return choices.get(labels.indexOf(text));
    }

    private void dropUnusedKeys(List<Method> methods) {
        Predicate<Method> penalised = method -> method.penaltyUnits() != null;
        if (methods.stream().noneMatch(penalised) && axes.remove("penalty") != null) {
            warnings.add("penalty is not used, as only these estimators take one: " + Catalogue.labelsOf(penalised));
        }
        if (axes.containsKey("matrix") && axes.remove("decay") != null) {
            warnings.add("decay is not used, as matrix gives A");
        }
        if (axes.containsKey("design") && axes.remove("covariance") != null) {
            warnings.add("covariance is not used, as design gives X");
        }
        if (axes.containsKey("shift")
                && !axes.getOrDefault("scenario", List.of()).contains(Scenario.ALIGNMENT)) {
            throw json.error("shift belongs to the alignment scenario");
        }
    }

    private void expand(List<String> keys, Map<String, Object> chosen, List<Method> methods) {
        if (keys.isEmpty()) {
            Point point = new Point(chosen);
            for (int shift = point.firstShift(); shift <= point.lastShift(); shift++) {
                cells.add(point.cell(shift).require(methods));
                requireCells(cells.size());
            }
            return;
        }
        for (Object value : axes.getOrDefault(keys.get(0), List.of())) {
            chosen.put(keys.get(0), value);
            expand(keys.subList(1, keys.size()), chosen, methods);
        }
    }

    private void requireCells(double count) {
        if (count > MAX_CELLS) {
            List<String> lists = axes.keySet().stream()
                    .filter(key -> json.value(key) instanceof List)
                    .toList();
            throw new IllegalArgumentException("the grid over " + Words.list(lists) + " has more than " + MAX_CELLS
                    + " cells: split it into several specs");
        }
    }
}
