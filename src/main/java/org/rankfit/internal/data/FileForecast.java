package org.rankfit.internal.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.ProgressListener;
import org.rankfit.SystemFit;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.data.SeriesEnd.Row;
import org.rankfit.internal.dynamics.Forecasts;
import org.rankfit.internal.io.RowBuffer;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.model.Intervals;
import org.rankfit.internal.summary.Categories;

/** Continues a series in a file, or each of a panel, of which it keeps only the end. */
public final class FileForecast {
    /** A forecast, and the last states before it. Those of a panel come id by id. */
    public record Result(Matrix history, NamedRows future) {
        /** The forecast, followed by each state's lower and upper limit. */
        public NamedRows withLimits(Matrix margins) {
            Dense states = dense(future.values());
            double[] each = margins.toRowMajor();
            Dense repeated = new Dense(states.rows(), states.columns());
            Arrays.setAll(repeated.values(), i -> each[i % each.length]);
            Dense all = Blocks.beside(states, Intervals.limits(states, repeated));
            return new NamedRows(
                    ColumnMatch.join(future.names(), Intervals.limitNames(future.names())),
                    Matrix.ofRowMajor(all.rows(), all.columns(), all.values()),
                    future.notes(),
                    future.labels());
        }

        private static Dense dense(Matrix matrix) {
            return new Dense(matrix.rows(), matrix.columns(), matrix.toRowMajor());
        }
    }

    private final SystemFit system;
    private final TableOptions format;
    private final ProgressListener listener;
    private final int steps;

    public FileForecast(Fit fit, TableOptions format, ProgressListener listener, int steps) {
        this.system = requireSystem(fit, "a forecast");
        // A gap matters only in the rows that are used, and those are checked here.
        this.format = Inputs.forModel(format, fit.levels()).withDropMissing(true);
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
        int kept = Math.max(shown, system.hasHiddenStates() ? Forecasts.FILTERED_ROWS : lags());
        Inputs files = new Inputs(inputs == null ? List.of(states) : List.of(states, inputs), format);
        FileRows series;
        List<SeriesEnd> ends;
        Map<String, SeriesEnd> plans = new HashMap<>();
        try (files) {
            Runnable onRow = () -> files.rowRead(listener);
            series = new FileRows(files.open(states, "x"), true);
            select(series, system.targets(), inputs != null, files.notes());
            ends = SeriesEnd.read(series, kept, steps, files.notes(), onRow);
            if (inputs != null) {
                FileRows planned = new FileRows(files.open(inputs, "u"), false);
                select(planned, system.inputs(), false, files.notes());
                SeriesEnd.read(planned, (long) kept + steps, 0, files.notes(), onRow)
                        .forEach(plan -> plans.put(plan.id(), plan));
            }
        }
        if (shown > 0 && ends.size() > 1) {
            throw new IllegalArgumentException("`withPlot` draws one series, but " + series.file.source() + " has "
                    + Words.count(ends.size(), "id"));
        }
        Set<String> warnings = new LinkedHashSet<>();
        RowBuffer future = new RowBuffer("the forecast", system.targets().size());
        List<List<String>> labels = new ArrayList<>();
        for (SeriesEnd end : ends) {
            // Inputs without ids hold for all.
            SeriesEnd plan = plans.getOrDefault(end.id(), plans.get(""));
            if (inputs != null && plan == null) {
                throw new IllegalArgumentException(inputs + " has no inputs for the id " + Words.quote(end.id()));
            }
            Arrays.stream(forecast(end, plan, warnings).toArray()).forEach(future::add);
            IntStream.range(0, steps).mapToObj(end::labels).forEach(labels::add);
        }
        Matrix history = history(ends.get(0));
        List<String> notes = ColumnMatch.join(files.notes().sentences("passed over"), List.copyOf(warnings));
        return new Result(
                last(history, Math.min(shown, history.rows())),
                NamedRows.of(system.targets(), future, notes).withLabels(SeriesEnd.labelNames(series), labels));
    }

    /** With {@code withInputs}, the rows go on with the inputs if the file has them. */
    private void select(FileRows rows, List<String> columns, boolean withInputs, Notes notes) {
        Categories categories = new Categories(system.levels());
        List<String> all = ColumnMatch.join(system.targets(), system.inputs());
        rows.findClock(all);
        rows.matchModel(columns, system.inputs(), categories, notes);
        if (withInputs && ColumnMatch.hasAll(rows.file, all, categories) && new HashSet<>(all).size() == all.size()) {
            ColumnMatch.deriveIndicators(rows.file, all, categories);
            rows.file.select(all);
            rows.start();
        }
    }

    private Matrix forecast(SeriesEnd end, @Nullable SeriesEnd planned, Set<String> warnings) {
        Matrix history = history(end);
        int used = history.rows();
        Matrix future;
        if (planned == null) {
            future = system.forecast(history, steps);
        } else {
            boolean hidden = system.hasHiddenStates();
            InputPlan plan = plan(end, planned, warnings);
            int needed = Math.min(used, system.inputLags());
            if (plan.knownPast(used) < (hidden ? Math.min(needed, 2) : needed)) {
                throw plan.pastUnknown(needed);
            }
            used = hidden ? plan.knownPast(used) : used;
            future = system.forecast(last(history, used), Matrix.of(plan.rows(used)), steps);
        }
        warnAbout(used, warnings);
        return future;
    }

    private int lags() {
        return Math.max(system.lags(), system.inputLags());
    }

    private void warnAbout(int history, Set<String> warnings) {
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

    /** The states since the last gap or missing value, which must leave the rows that the model needs. */
    private Matrix history(SeriesEnd end) {
        int width = system.targets().size();
        List<Row> recent = end.rows();
        end.require(
                recent.subList(Math.max(0, recent.size() - (system.hasHiddenStates() ? 1 : lags())), recent.size()),
                width);
        int first = recent.size() - 1;
        while (first > 0 && recent.get(first).follows() && recent.get(first - 1).isComplete(width)) {
            first--;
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

    private InputPlan plan(SeriesEnd end, SeriesEnd planned, Set<String> warnings) {
        int width = system.targets().size();
        List<double[]> logged = end.rows().stream()
                .filter(row -> row.values().length > width)
                .map(row -> Arrays.copyOfRange(row.values(), width, row.values().length))
                .toList();
        List<Row> rows = planned.rows();
        InputPlan plan = new InputPlan(
                system,
                steps,
                planned.source(),
                rows.stream().map(Row::values).toList(),
                planned.count(),
                logged,
                end.count());
        List<Row> future = plan.future().mapToObj(rows::get).toList();
        planned.require(future, system.inputs().size());
        if (!end.endsAt(future.get(0))) {
            warnings.add("The planned inputs may be out of step. Line "
                    + future.get(0).line() + " of " + planned.source()
                    + " acts on the first prediction, so it should have the time of the last state, but has another.");
        }
        warnings.addAll(plan.warnings());
        return plan;
    }
}
