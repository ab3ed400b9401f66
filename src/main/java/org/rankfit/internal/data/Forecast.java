package org.rankfit.internal.data;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.ProgressListener;
import org.rankfit.SystemFit;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableReader;

/** Continues a series in a file, of which it keeps only the end. */
public final class Forecast {
    @SuppressWarnings("ArrayRecordComponent") // Rows are never compared, and their arrays are reused.
    private record Row(long line, double[] values) {}

    private final SystemFit system;
    private final TableOptions format;
    private final ProgressListener listener;
    private final int steps;

    public Forecast(Fit fit, TableOptions format, ProgressListener listener, int steps) {
        if (!(fit instanceof SystemFit given)) {
            throw new IllegalArgumentException(
                    "a forecast needs the model of a system, from identify, but this is a regression: use predict");
        }
        this.system = given;
        // A gap matters only in the rows that are used, and those are checked here.
        this.format = format.withDropMissing(true);
        this.listener = listener;
        this.steps = Checks.atLeast("steps", steps, 1);
        Checks.elements(
                "a forecast of " + steps + " steps", steps, fit.targets().size());
    }

    public NamedRows run(Path states, @Nullable Path inputs) throws IOException {
        if (inputs != null && system.inputs().isEmpty()) {
            throw new IllegalArgumentException("this system has no inputs: leave out `inputs`");
        }
        Inputs files = new Inputs(inputs == null ? List.of(states) : List.of(states, inputs), format);
        Matrix future;
        try (files) {
            TableReader series = files.open(states, "x");
            List<Row> recent = tail(files, series, system.targets(), system.lags());
            Matrix history = complete(series, recent);
            future = inputs == null
                    ? system.forecast(history, steps)
                    : system.forecast(history, futureInputs(files, files.open(inputs, "u"), series.rowsRead()));
        }
        return new NamedRows(system.targets(), future, files.notes().sentences("passed over"));
    }

    private Matrix futureInputs(Inputs files, TableReader file, long instants) throws IOException {
        List<Row> last = tail(files, file, system.inputs(), steps + 1L);
        long rows = file.rowsRead();
        if (rows == instants + steps) {
            return complete(file, last.subList(0, steps));
        }
        if (rows == steps || rows == instants - 1 + steps) {
            return complete(file, last.subList(last.size() - steps, last.size()));
        }
        throw new IllegalArgumentException(file.source() + " has " + Words.count(rows, "row") + ", but a forecast of "
                + Words.count(steps, "step") + " needs " + steps + " from the instant of the last state on"
                + (instants > 1 ? ", or " + (instants - 1 + steps) + " from that of the first" : ""));
    }

    private List<Row> tail(Inputs files, TableReader file, List<String> columns, long length) throws IOException {
        ColumnMatch.matchModel(file, columns, system.inputs(), files.notes());
        Deque<Row> rows = new ArrayDeque<>();
        double[] row = new double[columns.size()];
        while (file.next(row)) {
            rows.add(new Row(file.line(), row));
            row = rows.size() > length ? rows.remove().values() : new double[row.length];
            files.rowRead(listener);
        }
        return new ArrayList<>(rows);
    }

    private static Matrix complete(TableReader file, List<Row> rows) {
        for (Row row : rows) {
            if (Arrays.stream(row.values()).anyMatch(Double::isNaN)) {
                throw new IllegalArgumentException(file.source() + ", line " + row.line()
                        + ": a value is missing, and the forecast needs this row; fill it in");
            }
        }
        return Matrix.of(rows.stream().map(Row::values).toArray(double[][]::new));
    }
}
