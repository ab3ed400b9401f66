package org.rankfit.internal.data;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.ProgressListener;
import org.rankfit.SystemFit;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.io.RowBuffer;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableReader;
import org.rankfit.internal.io.TableWriter;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.PredictionCrew;
import org.rankfit.internal.seam.Engine;

/** Applies a fit to the rows of a file, a block at a time. It reads and writes while the backend computes. */
public final class FilePredictions {
    /** Text comes slowly, and from a pipe it should be answered soon. */
    private static final int TEXT_BLOCK_NUMBERS = 1 << 15;

    /** A number in a text file takes at least a digit and a delimiter. */
    private static final int LEAST_TEXT_BYTES = 2;

    private final Fit fit;
    private final Model model;
    private final @Nullable Backend backend;
    private final TableOptions format;
    private final ProgressListener listener;
    private final List<Extra> extras;

    /**
     * Further columns, after the predictions.
     *
     * @param values from a block's rows and their predictions. Several threads call it at once
     */
    public record Extra(List<String> names, BinaryOperator<Dense> values) {}

    /** Rows on their way. Those that are incomplete hold zeros. */
    private record Block(RowBlock x, RowBlock y, BitSet incomplete) {}

    private record Done(Block memory, RowBlock table) {}

    private interface Output {
        /** The number of rows is -1 if it is not known. */
        void write(long rows, TableWriter.Content content) throws IOException;
    }

    /** The model is the fit's own, or another of the same columns. With no backend, the calling thread does the work. */
    public FilePredictions(
            Fit fit,
            Model model,
            @Nullable Backend backend,
            TableOptions format,
            ProgressListener listener,
            List<Extra> extras) {
        this.fit = fit;
        this.model = model;
        this.backend = backend;
        this.format = Inputs.forModel(format, fit.levels());
        this.listener = listener;
        this.extras = extras;
    }

    public NamedRows table(Path x) throws IOException {
        RowBuffer rows = new RowBuffer("the predictions", names().size());
        double[] row = new double[names().size()];
        List<String> notes = stream(
                x,
                (count, content) -> content.writeTo(block -> {
                    for (int i = 0; i < block.rows(); i++) {
                        block.getRow(i, row, 0);
                        rows.add(row);
                    }
                }));
        return NamedRows.of(names(), rows, notes);
    }

    /** Writes CSV, and returns the notes. */
    public List<String> write(Path x, Writer out) throws IOException {
        return stream(x, (rows, content) -> TableWriter.write(out, names(), content));
    }

    /** Writes a file of the kind that its name says, and returns the notes. */
    public List<String> write(Path x, Path out) throws IOException {
        return stream(x, (rows, content) -> TableWriter.write(out, names(), rows, content));
    }

    private List<String> names() {
        List<String> names = new ArrayList<>(model.schema().targets());
        extras.forEach(extra -> names.addAll(extra.names));
        return names;
    }

    private List<String> stream(Path x, Output output) throws IOException {
        List<String> columns =
                ColumnMatch.join(fit.features(), fit instanceof SystemFit system ? system.inputColumns() : List.of());
        Inputs inputs = new Inputs(List.of(x), format);
        try (inputs) {
            TableReader file = inputs.open(x, "c");
            requireLaggedColumns(file);
            FileRows rows = new FileRows(file, true);
            rows.matchModel(
                    columns, fit.targets(), FitAccess.model(fit).schema().categories(), inputs.notes());
            if (backend != null) {
                output.write(file.rows(), sink -> run(DeviceAccess.engine(backend), inputs, rows, sink));
            } else {
                try (Engine own = model.host().open(PredictionCrew.work(model, mostRows(file)))) {
                    output.write(file.rows(), sink -> run(own, inputs, rows, sink));
                }
            }
            rows.finish(inputs.notes());
        }
        return inputs.notes().sentences("predicted as NaN");
    }

    private static double mostRows(TableReader file) {
        if (file.rows() >= 0) {
            return (double) file.rows();
        }
        return file.size() < 0 ? Double.MAX_VALUE : (double) file.size() / LEAST_TEXT_BYTES / file.width();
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

    private void run(Engine engine, Inputs inputs, FileRows source, TableWriter.Sink sink) throws IOException {
        TableReader file = source.file;
        Deque<Block> free = new ArrayDeque<>();
        try (PredictionCrew<Done> prediction = new PredictionCrew<>(engine, model, (double) Math.max(0, file.rows()))) {
            boolean more = true;
            while (more) {
                Block block = free.isEmpty() ? newBlock(file) : free.pop();
                int rows = read(inputs, source, block);
                more = rows == block.x.rows();
                if (rows > 0) {
                    RowBlock x = block.x.slice(0, rows);
                    RowBlock y = block.y.slice(0, rows);
                    prediction.submit(x, y, () -> new Done(block, table(x, y, block.incomplete)));
                }
                // The next rows of a pipe may be long in coming, and those before them should not wait.
                while (prediction.isFull() || (!prediction.isEmpty() && (!more || file.size() < 0))) {
                    Done done = prediction.take();
                    sink.take(done.table);
                    free.push(done.memory);
                }
            }
        }
    }

    private Block newBlock(TableReader file) {
        int dx = model.schema().regressors();
        int dy = model.schema().dy();
        int rows = PredictionCrew.blockRows(model);
        if (file.rows() > rows) {
            return new Block(RowBlock.offHeap(rows, dx), RowBlock.offHeap(rows, dy), new BitSet());
        }
        rows = file.rows() >= 0 ? (int) file.rows() : Math.max(1, TEXT_BLOCK_NUMBERS / (dx + dy));
        return new Block(RowBlock.of(new Dense(rows, dx)), RowBlock.of(new Dense(rows, dy)), new BitSet());
    }

    /** Returns how many rows there were for the block. */
    private int read(Inputs inputs, FileRows source, Block block) throws IOException {
        TableReader file = source.file;
        block.incomplete.clear();
        if (file.peek(0, block.x)) {
            source.watch().add(block.x, 0);
            inputs.skip(block.x.rows(), listener);
            return block.x.rows();
        }
        List<TableReader> files = List.of(file);
        double[] row = source.newRow();
        int count = 0;
        for (; count < block.x.rows() && source.next(row); count++) {
            if (!inputs.notes().keeps(files)) {
                block.incomplete.set(count);
                Arrays.fill(row, 0);
            }
            block.x.setRow(count, row);
            inputs.rowRead(listener);
        }
        return count;
    }

    /** All columns of the output. */
    private RowBlock table(RowBlock x, RowBlock y, BitSet incomplete) {
        RowBlock table = y;
        if (!extras.isEmpty()) {
            Dense rows = x.toDense();
            Dense predictions = y.toDense();
            Dense all = predictions;
            for (Extra extra : extras) {
                all = Blocks.beside(all, extra.values.apply(rows, predictions));
            }
            table = RowBlock.of(all);
        }
        double[] missing = new double[incomplete.isEmpty() ? 0 : table.columns()];
        Arrays.fill(missing, Double.NaN);
        for (int i = incomplete.nextSetBit(0); i >= 0; i = incomplete.nextSetBit(i + 1)) {
            table.setRow(i, missing);
        }
        return table;
    }
}
