package org.rankfit.internal.data;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.ProgressListener;
import org.rankfit.SystemFit;
import org.rankfit.internal.io.CsvWriter;
import org.rankfit.internal.io.RowBuffer;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableReader;

/** Applies a fit to the rows of a file, a block at a time. */
public final class FilePredictions {
    private static final int BLOCK_NUMBERS = 1 << 15;

    private final Fit fit;
    private final TableOptions format;
    private final ProgressListener listener;

    private interface Sink {
        void take(double[] row) throws IOException;
    }

    public FilePredictions(Fit fit, TableOptions format, ProgressListener listener) {
        this.fit = fit;
        this.format = format;
        this.listener = listener;
    }

    public NamedRows table(Path x) throws IOException {
        RowBuffer rows = new RowBuffer("the predictions", fit.targets().size());
        List<String> notes = stream(x, rows::add);
        return NamedRows.of(fit.targets(), rows, notes);
    }

    /** Writes CSV, and returns the notes. */
    public List<String> write(Path x, Writer out) throws IOException {
        CsvWriter csv = new CsvWriter(out);
        return stream(x, new Sink() {
            private boolean started;

            @Override
            public void take(double[] row) throws IOException {
                if (!started) {
                    csv.header(fit.targets());
                    started = true;
                }
                csv.row(row);
            }
        });
    }

    private List<String> stream(Path x, Sink sink) throws IOException {
        List<String> columns =
                ColumnMatch.join(fit.features(), fit instanceof SystemFit system ? system.inputColumns() : List.of());
        Inputs inputs = new Inputs(List.of(x), format);
        try (inputs) {
            TableReader file = inputs.open(x, "c");
            requireLaggedColumns(file);
            ColumnMatch.matchModel(file, columns, fit.targets(), inputs.notes());
            List<TableReader> files = List.of(file);
            int capacity =
                    Math.max(1, BLOCK_NUMBERS / (columns.size() + fit.targets().size()));
            double[][] block = new double[capacity][columns.size()];
            boolean[] complete = new boolean[capacity];
            int count = capacity;
            while (count == capacity) {
                for (count = 0; count < capacity && file.next(block[count]); count++) {
                    complete[count] = inputs.notes().keeps(files);
                    if (!complete[count]) {
                        Arrays.fill(block[count], 0);
                    }
                    inputs.rowRead(listener);
                }
                emit(Arrays.copyOf(block, count), complete, sink);
            }
        }
        return inputs.notes().sentences("predicted as NaN");
    }

    private void requireLaggedColumns(TableReader file) {
        if (fit instanceof SystemFit system
                && file.names().size() < fit.features().size()
                && system.lags() > 1) {
            throw new IllegalArgumentException("with " + system.lags() + " lags, a row of " + file.source()
                    + " must hold the earlier states too, in columns such as '"
                    + fit.features().get(fit.targets().size()) + "'; to continue a series, use forecast");
        }
    }

    private void emit(double[][] block, boolean[] complete, Sink sink) throws IOException {
        double[][] predictions = fit.predict(Matrix.of(block)).toArray();
        for (int i = 0; i < predictions.length; i++) {
            if (!complete[i]) {
                Arrays.fill(predictions[i], Double.NaN);
            }
            sink.take(predictions[i]);
        }
    }
}
