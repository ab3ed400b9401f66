package org.rankfit.internal.data;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.ProgressListener;
import org.rankfit.Summary;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.data.RegressionColumns.Slice;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.summary.Accumulator;

/** Reads a regression's one, two or three files in step. */
public final class RegressionSamples implements Samples {
    /** The features, the targets, and perhaps the weights. */
    private final List<Role> roles;

    private final Inputs inputs;
    private final ProgressListener listener;
    private @Nullable RegressionColumns columns;

    public RegressionSamples(
            Role features, Role targets, @Nullable Role weights, TableOptions format, ProgressListener listener)
            throws IOException {
        this.roles = weights == null ? List.of(features, targets) : List.of(features, targets, weights);
        this.inputs =
                new Inputs(roles.stream().flatMap(role -> role.files().stream()).toList(), format);
        this.listener = listener;
    }

    @Override
    public void start() throws IOException {
        columns = new RegressionColumns(roles, inputs);
    }

    @Override
    public List<Summary> summarise(Backend backend, int parts) throws IOException {
        try (Pass pass = new Pass(Objects.requireNonNull(columns), backend, parts)) {
            return pass.run();
        }
    }

    /** The one reading of the rows. */
    private final class Pass implements Closeable {
        private final RegressionColumns chosen;
        private final List<FileRows> files;
        private final Slice features;
        private final Slice targets;
        private final Backend backend;
        private final int parts;
        private final Pairing pairing;
        private final List<Summary.Builder> builders = new ArrayList<>();

        /** For each id that has a row, its fold. */
        private final Map<Double, Integer> folds = new HashMap<>();

        private long samples;
        private long timeless;
        private long firstTimeless;

        Pass(RegressionColumns chosen, Backend backend, int parts) {
            this.chosen = chosen;
            this.files = chosen.files;
            this.features = chosen.slices.get(0);
            this.targets = chosen.slices.get(1);
            this.backend = backend;
            this.parts = parts;
            this.pairing = new Pairing(files, false, inputs.notes(), () -> inputs.rowRead(listener));
            if (parts > 1) {
                files.get(0).numberIds();
                chosen.replicates.forEach(note -> inputs.notes().add(files.get(0).file, note));
            }
        }

        List<Summary> run() throws IOException {
            if (features.levels().isEmpty() && targets.levels().isEmpty()) {
                stream();
                return builders.stream().map(Summary.Builder::build).toList();
            }
            storeAndExpand();
            Map<String, List<String>> levels =
                    new LinkedHashMap<>(features.levels().levels());
            levels.putAll(targets.levels().levels());
            return builders.stream()
                    .map(builder -> builder.build().withLevels(levels))
                    .toList();
        }

        private void stream() throws IOException {
            openBuilders(features.names(), targets.names());
            double[] x = new double[features.names().size()];
            double[] y = new double[targets.names().size()];
            Accumulator first = FitAccess.rows(builders.get(0));
            boolean asStored = parts == 1 && chosen.slices.size() == 2;
            BlockLane lane = new BlockLane(
                    first, asStored && !first.expectRows(files.get(0).file.rows()));
            for (lane.advance(); pairing.next(); lane.advance()) {
                double weight = weight();
                if (weight > 0) {
                    copy(features, x, 0);
                    copy(targets, y, 0);
                    FitAccess.rows(builders.get(nextFold())).addChecked(x, y, weight);
                }
            }
            finish();
        }

        /** A level may first appear in the last row, so the rows wait until the indicators are known. */
        private void storeAndExpand() throws IOException {
            int dx = features.names().size();
            int weightAt = dx + targets.names().size();
            double[] row = new double[weightAt + 2];
            try (RowStore store = new RowStore(row.length)) {
                while (pairing.next()) {
                    row[weightAt] = weight();
                    if (row[weightAt] > 0) {
                        copy(features, row, 0);
                        copy(targets, row, dx);
                        row[weightAt + 1] = nextFold();
                        features.levels().keep(row, 0);
                        targets.levels().keep(row, dx);
                        store.add(row, 0);
                    }
                }
                finish();
                features.levels().settle(inputs.notes(), files.get(features.file()).file);
                targets.levels().settle(inputs.notes(), files.get(targets.file()).file);
                openBuilders(features.levels().names(), targets.levels().names());
                double[] x = new double[features.levels().names().size()];
                double[] y = new double[targets.levels().names().size()];
                for (int i = 0; i < store.size(); i++) {
                    store.get(i, row, 0);
                    features.levels().expand(row, 0, x);
                    targets.levels().expand(row, dx, y);
                    builders.get((int) row[weightAt + 1]).add(x, y, row[weightAt]);
                }
            }
        }

        private void openBuilders(List<String> x, List<String> y) {
            while (builders.size() < parts) {
                builders.add(Summary.builder(backend, x, y));
                FitAccess.rows(builders.get(builders.size() - 1)).expectRivals(parts);
            }
            if (parts == 1) {
                FitAccess.rows(builders.get(0)).keepFirstRows();
            }
        }

        private void copy(Slice slice, double[] into, int offset) {
            System.arraycopy(
                    pairing.row(slice.file()),
                    slice.offset(),
                    into,
                    offset,
                    slice.names().size());
        }

        /** Rows go to the folds in turn, or their ids do. */
        private int nextFold() {
            int turn = (int) (samples++ % parts);
            return parts == 1 || files.get(0).id() == null
                    ? turn
                    : folds.computeIfAbsent(FileRows.tag(pairing.row(0), FileRows.ID), id -> folds.size() % parts);
        }

        /** 0 for a row that is dropped. */
        private double weight() {
            if (!inputs.notes().keeps(files, pairing.rows())) {
                return 0;
            }
            if (Double.isNaN(FileRows.tag(pairing.row(0), FileRows.TIMES))) {
                firstTimeless = timeless++ == 0 ? (long) FileRows.tag(pairing.row(0), FileRows.LINE) : firstTimeless;
                return 0;
            }
            if (chosen.slices.size() < 3) {
                return 1;
            }
            Slice weights = chosen.slices.get(2);
            double[] row = pairing.row(weights.file());
            if (row[weights.offset()] < 0) {
                throw new IllegalArgumentException(
                        files.get(weights.file()).file.source() + ", line "
                                + (long) FileRows.tag(row, FileRows.LINE) + ", column "
                                + Words.quote(weights.names().get(0))
                                + ": a weight must be at least 0, but is " + row[weights.offset()]);
            }
            return row[weights.offset()];
        }

        private void finish() throws IOException {
            files.forEach(file -> file.finish(inputs.notes()));
            inputs.notes().timeless(files.get(0).file, timeless, firstTimeless);
            inputs.close();
            inputs.notes().requireRowsLeft();
            if (samples == 0 && chosen.slices.size() > 2) {
                throw new IllegalArgumentException(
                        files.get(chosen.slices.get(2).file()).file.source() + ": every weight is 0");
            }
            if (!folds.isEmpty() && folds.size() < parts) {
                throw new IllegalArgumentException("the rows have " + Words.count(folds.size(), "id") + ", too few for "
                        + parts + " folds: rows that share a value of `withIdColumn` share a fold");
            }
        }

        @Override
        public void close() throws IOException {
            try (pairing) {
                builders.forEach(Summary.Builder::close);
            }
        }

        /** Reads arrays a block at a time, straight into the summary's memory, wherever no row needs a decision. */
        private final class BlockLane {
            private final Accumulator summary;
            private final boolean open;
            private int singleRowsLeft;

            BlockLane(Accumulator summary, boolean rowsAreTakenAsStored) {
                this.summary = summary;
                open = rowsAreTakenAsStored && files.stream().allMatch(rows -> rows.file.rows() >= 0);
            }

            /** Goes on to the next row that must be read by itself. */
            void advance() throws IOException {
                while (open && singleRowsLeft == 0) {
                    Chunk room = summary.room();
                    if (peek(features, room.x()) && peek(targets, room.y())) {
                        files.get(features.file()).watch().add(room.x(), features.offset());
                        files.get(targets.file()).watch().add(room.y(), targets.offset());
                        summary.addRoom();
                        inputs.skip(room.rows(), listener);
                    } else {
                        singleRowsLeft = room.rows();
                    }
                }
                singleRowsLeft--;
            }

            private boolean peek(Slice slice, RowBlock into) throws IOException {
                return files.get(slice.file()).file.peek(slice.offset(), into);
            }
        }
    }

    @Override
    public List<String> notes() {
        return inputs.notes().sentences("dropped");
    }

    @Override
    public void close() throws IOException {
        inputs.close();
    }
}
