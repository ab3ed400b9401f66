package org.rankfit.sweep;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.io.Json;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.sweep.Spec;

/**
 * What a sweep simulates: a grid of cells, and the estimators that run on each trial.
 *
 * <pre>{@code
 * {"scenario": "regression", "dx": 50, "n": 1000, "rank": 10, "sigma": 0.1, "decay": [0.5, 1.5],
 *  "estimators": ["tlse", "rlse"], "trials": 10000, "seed": 1}
 * }</pre>
 *
 * <p>A list in place of a value is an axis of the grid, which has at most 100,000 cells. The other keys are {@code dy},
 * {@code delta}, {@code covariance}, {@code matrix}, {@code design}, {@code shift}, {@code noise}, {@code noiseCovariance},
 * {@code knownSigma}, {@code penalty}, {@code rankTest} and {@code sampling}; the manual's page on sweeps has their meanings. Every cell is checked, and every file read, when
 * the spec is made. A spec is immutable, and its serialized form, which only the same release reads, has those files.
 *
 * <p>Its serialised form is for transport between JVMs with the same version of rankfit.
 */
public final class SweepSpec implements Serializable {
    private static final long serialVersionUID = 1;
    private static final String SOURCE = "spec";

    /** The checked grid. */
    private final Spec spec;

    private SweepSpec(Spec spec) {
        this.spec = spec;
    }

    /**
     * Reads a JSON file. The files that it names are looked for beside it, and then in the working folder.
     *
     * @param file the spec
     * @return its grid
     * @throws IOException if a file cannot be read
     * @throws IllegalArgumentException if a key is unknown or missing, or a cell cannot be simulated
     */
    public static SweepSpec load(Path file) throws IOException {
        return new SweepSpec(Spec.read(file));
    }

    /**
     * Reads JSON text.
     *
     * @param json the spec
     * @return its grid
     * @throws IOException if a file that it names cannot be read
     * @throws IllegalArgumentException as for {@link #load}
     */
    public static SweepSpec fromJson(String json) throws IOException {
        return new SweepSpec(Spec.of(JsonObject.of(Json.parse(json, SOURCE), SOURCE), null));
    }

    /** {@return a builder with no keys} */
    public static Builder builder() {
        return new Builder();
    }

    /** {@return the cells, in the order of the results} */
    public List<SweepCell> cells() {
        return spec.cells().stream().map(SweepCell::new).toList();
    }

    /** {@return the names of the estimators} */
    public List<String> estimators() {
        return spec.methods().stream().map(Method::label).toList();
    }

    /** {@return what was left out of the spec or its files} */
    public List<String> warnings() {
        return spec.warnings();
    }

    /** {@return the keys as they were given, as JSON text} */
    public String toJson() {
        return Json.toText(spec.json());
    }

    Spec spec() {
        return spec;
    }

    @Override
    public String toString() {
        return spec.cells().size() + " cells of " + estimators();
    }

    /** Collects the keys of a spec. It belongs to one thread. */
    public static final class Builder {
        private final Map<String, Object> keys = new LinkedHashMap<>();

        private Builder() {}

        /**
         * Sets a key, in place of any earlier values.
         *
         * @param key as in the JSON form
         * @param values one value, or several or a list for an axis: numbers, strings, booleans, and for {@code matrix},
         *     {@code design}, {@code covariance} and {@code noiseCovariance} a {@link Matrix} or a {@link Path}
         * @return this builder
         */
        public Builder with(String key, Object... values) {
            keys.put(Objects.requireNonNull(key), asJson(values.length == 1 ? values[0] : Arrays.asList(values)));
            return this;
        }

        /**
         * Checks the keys and reads the files.
         *
         * @return the spec
         * @throws IOException if a file cannot be read
         * @throws IllegalArgumentException as for {@link SweepSpec#load}
         */
        public SweepSpec build() throws IOException {
            return new SweepSpec(Spec.of(JsonObject.of(keys, SOURCE), null));
        }

        private static Object asJson(Object value) {
            if (value instanceof List<?> list) {
                return list.stream().map(Builder::asJson).toList();
            } else if (value instanceof int[] values) {
                return asJson(Arrays.stream(values).boxed().toList());
            } else if (value instanceof long[] values) {
                return Arrays.stream(values).boxed().toList();
            } else if (value instanceof double[] values) {
                return Arrays.stream(values).boxed().toList();
            } else if (value instanceof Matrix matrix) {
                return Map.of("rows", new Dense(matrix.rows(), matrix.columns(), matrix.toRowMajor()));
            }
            return value instanceof Path ? value.toString() : Objects.requireNonNull(value, "a value must not be null");
        }
    }
}
