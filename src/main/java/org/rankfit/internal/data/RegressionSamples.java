package org.rankfit.internal.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.ProgressListener;
import org.rankfit.Summary;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableReader;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.summary.Accumulator;

/** Reads a regression's one, two or three files in step. */
public final class RegressionSamples implements Samples {
    /** Where a role's values lie in the rows of its file. */
    @SuppressWarnings("ArrayRecordComponent") // Slices of a file share its row buffer, and are never compared.
    private record Slice(TableReader file, double[] row, int offset, List<String> names) {
        void copyTo(double[] values) {
            System.arraycopy(row, offset, values, 0, values.length);
        }

        boolean peek(RowBlock into) throws IOException {
            return file.peek(offset, into);
        }
    }

    /** The features, the targets, and perhaps the weights. */
    private final List<Role> roles;

    private final Inputs inputs;
    private final ProgressListener listener;
    private final List<TableReader> files = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();
    private final List<Slice> slices = new ArrayList<>();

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
        Role features = roles.get(0);
        List<Role> rest = roles.subList(1, roles.size());
        TableReader main =
                inputs.open(features.files().get(0), rest.get(0).files().isEmpty() ? "c" : "x");
        List<String> guests = main.select(rest.stream()
                .filter(role -> role.files().isEmpty())
                .flatMap(role -> role.names().stream())
                .toList());
        List<String> own = features.names().isEmpty() ? ColumnMatch.others(main, guests) : features.names();
        if (own.isEmpty()) {
            throw new IllegalArgumentException(
                    main.source() + " has no column of numbers left to be a feature, beside " + Words.list(guests));
        }
        Slice all = use(main, ColumnMatch.join(own, guests), "the features, targets and weights");
        slices.add(part(all, 0, own.size()));
        int offset = own.size();
        for (Role role : rest) {
            if (role.files().isEmpty()) {
                slices.add(part(all, offset, role.names().size()));
                offset += role.names().size();
            } else {
                TableReader file = inputs.open(role.files().get(0), slices.size() == 1 ? "y" : "w");
                slices.add(use(file, role.names().isEmpty() ? file.names() : role.names(), "the targets"));
            }
        }
        if (slices.size() > 2 && slices.get(2).names().size() != 1) {
            throw new IllegalArgumentException(
                    slices.get(2).file().source() + " must have one column of weights, but has "
                            + slices.get(2).names().size() + " columns of numbers");
        }
    }

    private Slice use(TableReader file, List<String> names, String role) {
        double[] row = new double[names.size()];
        files.add(file);
        rows.add(row);
        return new Slice(file, row, 0, ColumnMatch.choose(file, names, role));
    }

    private static Slice part(Slice whole, int offset, int length) {
        return new Slice(whole.file(), whole.row(), offset, whole.names().subList(offset, offset + length));
    }

    @Override
    public List<Summary> summarise(Backend backend, int parts) throws IOException {
        Slice features = slices.get(0);
        Slice targets = slices.get(1);
        double[] x = new double[features.names().size()];
        double[] y = new double[targets.names().size()];
        List<Summary.Builder> builders = new ArrayList<>();
        try {
            while (builders.size() < parts) {
                builders.add(Summary.builder(backend, features.names(), targets.names()));
            }
            if (parts == 1) {
                Insides.of(builders.get(0)).keepFirstRows();
            }
            long samples = 0;
            BlockLane lane = new BlockLane(Insides.of(builders.get(0)), parts == 1 && slices.size() == 2);
            for (lane.advance(); nextRow(); lane.advance()) {
                double weight = inputs.notes().keeps(files) ? weight() : 0;
                if (weight > 0) {
                    features.copyTo(x);
                    targets.copyTo(y);
                    builders.get((int) (samples++ % parts)).add(x, y, weight);
                }
            }
            inputs.notes().requireRowsLeft();
            if (samples == 0 && slices.size() > 2) {
                throw new IllegalArgumentException(slices.get(2).file().source() + ": every weight is 0");
            }
            return builders.stream().map(Summary.Builder::build).toList();
        } finally {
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
            open = rowsAreTakenAsStored && files.stream().allMatch(file -> file.rows() >= 0);
        }

        /** Goes on to the next row that must be read by itself. */
        void advance() throws IOException {
            while (open && singleRowsLeft == 0) {
                Chunk room = summary.room();
                if (slices.get(0).peek(room.x()) && slices.get(1).peek(room.y())) {
                    summary.addRoom();
                    inputs.skip(room.rows(), listener);
                } else {
                    singleRowsLeft = room.rows();
                }
            }
            singleRowsLeft--;
        }
    }

    private boolean nextRow() throws IOException {
        boolean more = files.get(0).next(rows.get(0));
        for (int k = 1; k < files.size(); k++) {
            if (files.get(k).next(rows.get(k)) != more) {
                throw Inputs.mismatch(files.get(0), files.get(k), "each needs one row for each sample");
            }
        }
        inputs.rowRead(listener);
        return more;
    }

    private double weight() {
        if (slices.size() < 3) {
            return 1;
        }
        Slice weights = slices.get(2);
        double weight = weights.row()[weights.offset()];
        if (weight < 0) {
            throw new IllegalArgumentException(weights.file().source() + ", line "
                    + weights.file().line()
                    + ", column " + Words.quote(weights.names().get(0)) + ": a weight must be at least 0, but is "
                    + weight);
        }
        return weight;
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
