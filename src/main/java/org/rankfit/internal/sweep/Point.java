package org.rankfit.internal.sweep;

import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Covariance;
import org.rankfit.internal.simulate.Noise;
import org.rankfit.internal.simulate.Sampling;
import org.rankfit.internal.simulate.Scenario;
import org.rankfit.internal.simulate.UserMatrix;

/** One value of each key that a spec has. The rest come from defaults and from the shapes of its matrices. */
record Point(Map<String, Object> values) {
    private static final long DEFAULT_TRIALS = 1000;
    private static final double DEFAULT_DELTA = 0.05;

    int firstShift() {
        return isAlignment() ? find("shift", Integer.class).orElse(0) : 0;
    }

    /** Without a shift, the alignment scenario takes the paper's dx + 1. */
    int lastShift() {
        return isAlignment() ? find("shift", Integer.class).orElse(Math.max(0, dx())) : 0;
    }

    Cell cell(int shift) {
        Optional<UserMatrix> matrix = find("matrix", UserMatrix.class);
        Optional<UserMatrix> design = find("design", UserMatrix.class);
        return new Cell(
                need("scenario", Scenario.class),
                matrix.orElse(null),
                design.orElse(null),
                find("covariance", Covariance.class)
                        .orElse(isAlignment() && design.isEmpty() ? Covariance.SQUARES : Covariance.IDENTITY),
                dx(),
                find("dy", Integer.class)
                        .or(() -> size("matrix", Dense::rows))
                        .or(() -> side("noiseCovariance"))
                        .orElse(dx()),
                find("n", Long.class)
                        .or(() -> size("design", Dense::rows).map(Integer::longValue))
                        .orElseThrow(() -> missing("n")),
                find("rank", Integer.class)
                        .or(() -> matrix.map(UserMatrix::rank))
                        .orElseThrow(() -> missing("rank")),
                need("sigma", Double.class),
                matrix.isPresent() ? null : need("decay", Double.class),
                shift,
                find("noise", Noise.class).orElse(Noise.GAUSSIAN),
                find("noiseCovariance", Covariance.class).orElse(null),
                find("knownSigma", Boolean.class).orElse(true),
                find("delta", Double.class).orElse(DEFAULT_DELTA),
                find("penalty", Double.class).orElse(null),
                find("sampling", Sampling.class).orElse(Sampling.AUTO),
                find("seed", Long.class).orElse(0L),
                find("trials", Long.class).orElse(DEFAULT_TRIALS));
    }

    private boolean isAlignment() {
        return need("scenario", Scenario.class) == Scenario.ALIGNMENT;
    }

    private int dx() {
        return find("dx", Integer.class)
                .or(() -> size("matrix", Dense::columns))
                .or(() -> size("design", Dense::columns))
                .or(() -> side("covariance"))
                .orElseThrow(() -> missing("dx"));
    }

    private Optional<Integer> side(String key) {
        return find(key, Covariance.class).map(Covariance::given).map(given -> given.values()
                .columns());
    }

    private Optional<Integer> size(String key, ToIntFunction<Dense> side) {
        return find(key, UserMatrix.class).map(matrix -> side.applyAsInt(matrix.values()));
    }

    private <T> Optional<T> find(String key, Class<T> type) {
        return Optional.ofNullable(values.get(key)).map(type::cast);
    }

    private <T> T need(String key, Class<T> type) {
        return find(key, type).orElseThrow(() -> missing(key));
    }

    private static IllegalArgumentException missing(String key) {
        return new IllegalArgumentException("the key '" + key + "' is missing");
    }
}
