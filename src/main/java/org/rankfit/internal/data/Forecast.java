package org.rankfit.internal.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.ProgressListener;
import org.rankfit.SystemFit;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.dynamics.Forecasts;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableReader;
import org.rankfit.internal.model.Intervals;

/** Continues a series in a file, of which it keeps only the end. */
public final class Forecast {
    @SuppressWarnings("ArrayRecordComponent") // Rows are never compared, and their arrays are reused.
    private record Row(long line, double[] values) {
        boolean isComplete(int width) {
            return Arrays.stream(values, 0, width).noneMatch(Double::isNaN);
        }
    }

    /** A forecast, and the last states before it. */
    public record Result(Matrix history, NamedRows future) {
        /** The forecast, followed by each state's lower and upper limit. */
        public NamedRows withLimits(Matrix margins) {
            Dense states = dense(future.values());
            Dense all = Blocks.beside(states, Intervals.limits(states, dense(margins)));
            return new NamedRows(
                    ColumnMatch.join(future.names(), Intervals.limitNames(future.names())),
                    Matrix.ofRowMajor(all.rows(), all.columns(), all.values()),
                    future.notes());
        }

        private static Dense dense(Matrix matrix) {
            return new Dense(matrix.rows(), matrix.columns(), matrix.toRowMajor());
        }
    }

    private final SystemFit system;
    private final TableOptions format;
    private final ProgressListener listener;
    private final int steps;

    public Forecast(Fit fit, TableOptions format, ProgressListener listener, int steps) {
        this.system = requireSystem(fit, "a forecast");
        // A gap matters only in the rows that are used, and those are checked here.
        this.format = format.withDropMissing(true);
        this.listener = listener;
        this.steps = Checks.atLeast("steps", steps, 1);
        Checks.elements(
                "a forecast of " + steps + " steps", steps, fit.targets().size());
    }

    /** Refuses a regression. */
    public static SystemFit requireSystem(Fit fit, String work) {
        if (fit instanceof SystemFit system) {
            return system;
        }
        throw new IllegalArgumentException(
                work + " needs the model of a system, from identify, but this is a regression: use predict");
    }

    /**
     * Forecasts.
     *
     * @param shown how many rows of history to return
     */
    public Result run(Path states, @Nullable Path inputs, int shown) throws IOException {
        if (inputs != null && system.inputs().isEmpty()) {
            throw new IllegalArgumentException("this system has no inputs: leave out `inputs`");
        }
        int width = system.targets().size();
        boolean hidden = system.hasHiddenStates();
        int lags = Math.max(system.lags(), system.inputLags());
        int kept = Math.max(shown, hidden ? Forecasts.FILTERED_ROWS : lags);
        Inputs files = new Inputs(inputs == null ? List.of(states) : List.of(states, inputs), format);
        List<String> warnings = new ArrayList<>();
        Matrix history;
        Matrix future;
        try (files) {
            TableReader series = files.open(states, "x");
            List<Row> recent = tail(files, series, system.targets(), inputs != null, kept);
            history = history(series, recent, hidden ? 1 : lags);
            int used = history.rows();
            if (inputs == null) {
                future = system.forecast(history, steps);
            } else {
                List<double[]> logged = recent.stream()
                        .filter(row -> row.values().length > width)
                        .map(row -> Arrays.copyOfRange(row.values(), width, row.values().length))
                        .toList();
                InputPlan plan = plan(files, files.open(inputs, "u"), logged, series.rowsRead(), kept);
                int needed = Math.min(used, system.inputLags());
                if (plan.knownPast(used) < (hidden ? Math.min(needed, 2) : needed)) {
                    throw plan.pastUnknown(needed);
                }
                used = hidden ? plan.knownPast(used) : used;
                future = system.forecast(last(history, used), Matrix.of(plan.rows(used)), steps);
                warnings.addAll(plan.warnings());
            }
            warnAbout(used, warnings);
        }
        return new Result(
                last(history, Math.min(shown, history.rows())),
                new NamedRows(
                        system.targets(), future, ColumnMatch.join(files.notes().sentences("passed over"), warnings)));
    }

    private void warnAbout(int history, List<String> warnings) {
        int order = system.hasHiddenStates() ? system.stateSpace().order() : 0;
        if ((long) history * system.targets().size() < 2L * order && history < system.lags()) {
            warnings.add("The " + Words.count(order, "hidden state") + " were estimated from only "
                    + Words.count(history, "row")
                    + " without a gap, so the forecast is less sure than its intervals say;"
                    + " give at least " + system.lags() + ".");
        }
        if (system.spectralRadius() >= 1) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "The model is not stable: its spectral radius is %.6g, so a forecast does not settle, and an error"
                            + " in it can grow by a factor of %.3g in %s. If the plant is known to be stable, fit it"
                            + " with `withStable`.",
                    system.spectralRadius(),
                    Math.pow(system.spectralRadius(), steps),
                    Words.count(steps, "step")));
        }
    }

    /** The states since the last missing one, which must leave the rows that the model needs. */
    private Matrix history(TableReader file, List<Row> recent, int needed) {
        int width = system.targets().size();
        int first = recent.size();
        while (first > 0 && recent.get(first - 1).isComplete(width)) {
            first--;
        }
        if (first > 0 && recent.size() - first < needed) {
            throw missing(file, recent.get(first - 1));
        }
        return Matrix.of(recent.stream()
                .skip(first)
                .map(row -> Arrays.copyOf(row.values(), width))
                .toArray(double[][]::new));
    }

    private static Matrix last(Matrix series, int rows) {
        int width = series.columns();
        return Matrix.ofRowMajor(
                rows,
                width,
                Arrays.copyOfRange(series.toRowMajor(), (series.rows() - rows) * width, series.rows() * width));
    }

    private InputPlan plan(Inputs files, TableReader file, List<double[]> logged, long instants, int history)
            throws IOException {
        List<Row> last = tail(files, file, system.inputs(), false, (long) history + steps);
        InputPlan plan = new InputPlan(
                system,
                steps,
                file.source(),
                last.stream().map(Row::values).toList(),
                file.rowsRead(),
                logged,
                instants);
        for (Row row : plan.future().mapToObj(last::get).toList()) {
            if (!row.isComplete(row.values().length)) {
                throw missing(file, row);
            }
        }
        return plan;
    }

    /** With {@code withInputs}, the rows go on with the inputs if the file has them. */
    private List<Row> tail(Inputs files, TableReader file, List<String> columns, boolean withInputs, long length)
            throws IOException {
        ColumnMatch.matchModel(file, columns, system.inputs(), files.notes());
        List<String> all = ColumnMatch.join(columns, system.inputs());
        Set<String> present = new HashSet<>(file.names());
        if (withInputs && present.containsAll(all) && new HashSet<>(all).size() == all.size()) {
            file.select(all);
        }
        Deque<Row> rows = new ArrayDeque<>();
        double[] row = new double[file.width()];
        while (file.next(row)) {
            rows.add(new Row(file.line(), row));
            row = rows.size() > length ? rows.remove().values() : new double[row.length];
            files.rowRead(listener);
        }
        return new ArrayList<>(rows);
    }

    private static IllegalArgumentException missing(TableReader file, Row row) {
        return new IllegalArgumentException(file.source() + ", line " + row.line()
                + ": a value is missing, and the forecast needs this row; fill it in");
    }
}
