package org.rankfit.internal.data;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.ProgressListener;
import org.rankfit.internal.data.Timeline.Link;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.summary.Categories;

/** One pass over a system's files, with one trajectory's open at a time. */
public final class SeriesFiles implements Closeable {
    private final Role states;
    private final Role inputs;
    private final TableOptions format;
    private final Inputs files;
    private final SeriesColumns columns;
    private List<FileRows> first = List.of();

    /** All instants, if categories among the inputs had to be learnt from them. */
    private @Nullable Spool learnt;

    private @Nullable Step step;
    private boolean everyInput;
    private boolean gaps;

    public SeriesFiles(Role states, Role inputs, TableOptions format) throws IOException {
        this(states, inputs, format, null);
    }

    private SeriesFiles(Role states, Role inputs, TableOptions format, @Nullable Categories ofModel)
            throws IOException {
        this.states = states;
        this.inputs = inputs;
        this.format = format;
        this.files = new Inputs(ColumnMatch.join(states.files(), inputs.files()), format);
        this.columns = new SeriesColumns(states, inputs, files, ofModel);
    }

    /** Files whose columns are matched with a model's. Without files of their own, the inputs lie with the states. */
    public static SeriesFiles ofModel(
            List<Path> states,
            List<Path> inputs,
            List<String> stateNames,
            List<String> inputNames,
            Map<String, List<String>> levels,
            TableOptions format)
            throws IOException {
        return new SeriesFiles(
                new Role(states, stateNames),
                new Role(inputs, inputNames),
                Inputs.forModel(format, levels),
                new Categories(levels));
    }

    /** Leaves out a last instant that has no inputs, where zeros would otherwise stand for them. Call it first. */
    public void needEveryInput() {
        everyInput = true;
    }

    /** A new pass over the same files, or null if one is a pipe. */
    @Nullable
    SeriesFiles again() throws IOException {
        if (!files.canBeReadTwice() || learnt != null) {
            return null;
        }
        SeriesFiles second = new SeriesFiles(states, inputs, format, columns.ofModel());
        second.everyInput = everyInput;
        return second;
    }

    /** Opens the first trajectory, which settles the names. Only all rows settle those of indicators. */
    public void start() throws IOException {
        first = columns.open(0);
        if (!columns.levels().isEmpty()) {
            learnt = new Spool();
            readFiles(learnt, (done, total) -> {});
            columns.levels().settle(files.notes(), first.get(first.size() - 1).file);
        }
    }

    /** The rows of the only trajectory's file, or −1 if they are not known beforehand. */
    long instants() {
        return states.files().size() == 1 ? first.get(0).file.rows() : -1;
    }

    List<String> stateNames() {
        return columns.stateNames();
    }

    List<String> inputNames() {
        return learnt == null ? columns.inputNames() : columns.levels().names();
    }

    /** The levels of the categories among the inputs. */
    Map<String, List<String>> levels() {
        return columns.levels().levels();
    }

    /** The step of the first clock, once the files are read; null if there is none. */
    public @Nullable Step step() {
        return step;
    }

    /** Whether a clock has ended a trajectory. */
    boolean hasGaps() {
        return gaps;
    }

    public List<String> notes() {
        return files.notes().sentences("dropped so that each breaks its trajectory");
    }

    /** Reads all trajectories. */
    public void readInto(Instants instants, ProgressListener listener) throws IOException {
        double[] expanded = new double[inputNames().size()];
        Instants complete = new Instants() {
            @Override
            public void add(double[] state, double[] input) throws IOException {
                if (input.length > 0 && Double.isNaN(input[0])) {
                    if (!everyInput) {
                        instants.add(state, new double[expanded.length]);
                    }
                } else if (learnt == null) {
                    instants.add(state, input);
                } else {
                    columns.levels().expand(input, 0, expanded);
                    instants.add(state, expanded);
                }
            }

            @Override
            public void endTrajectory() throws IOException {
                instants.endTrajectory();
            }
        };
        if (learnt == null) {
            readFiles(complete, listener);
        } else {
            learnt.replay(stateNames().size(), columns.inputNames().size(), complete);
        }
    }

    /** A last instant without inputs gets NaN for them. */
    private void readFiles(Instants instants, ProgressListener listener) throws IOException {
        for (int k = 0; k < states.files().size(); k++) {
            List<FileRows> pair = k == 0 ? first : columns.open(k);
            // Two clocks are each put in order, however they are spelt. Ids are labels like any other.
            boolean apart = pair.size() > 1
                    && pair.stream().allMatch(file -> file.clock() != null)
                    && pair.get(0).id() == null;
            Runnable onRow = () -> files.rowRead(listener);
            try (Track track = new Track(apart ? pair.subList(0, 1) : pair, files.notes(), onRow);
                    Track partner = apart ? new Track(pair.subList(1, 2), files.notes(), onRow) : null) {
                new Reading(pair, track, partner).into(instants);
                noteStep(track.clock());
            }
            pair.forEach(file -> file.finish(files.notes()));
            files.close();
        }
        files.notes().requireRowsLeft();
    }

    private void noteStep(@Nullable Clock clock) {
        Step own = clock == null ? null : clock.step();
        if (step == null) {
            step = own;
        } else if (clock != null
                && own != null
                && (!own.unit().equals(step.unit()) || Math.abs(own.size() / step.size() - 1) > 0.1)) {
            files.notes()
                    .add(
                            clock.file().file,
                            "its clock has a step of " + own.inWords() + ", but an earlier file's has " + step.inWords()
                                    + "; one model holds for one step only");
        }
    }

    @Override
    public void close() throws IOException {
        try (files) {
            if (learnt != null) {
                learnt.close();
            }
        }
    }

    /** One file of states, with its inputs. */
    private final class Reading {
        private final List<FileRows> pair;
        private final Track track;
        private final @Nullable Track partner;
        private final double[][] rows;
        private boolean shifted;

        /** A {@code partner} has the inputs, if they have a clock of their own. */
        Reading(List<FileRows> pair, Track track, @Nullable Track partner) {
            this.pair = pair;
            this.track = track;
            this.partner = partner;
            this.rows = partner == null ? track.rows() : new double[][] {track.row(0), partner.row(0)};
        }

        void into(Instants instants) throws IOException {
            double[] state = new double[stateNames().size()];
            double[] input = new double[columns.inputNames().size()];
            boolean lacking = false;
            while (track.next()) {
                if (lacking) {
                    throw mismatch();
                }
                lacking = partner == null ? track.isLacking() : !follow(partner);
                System.arraycopy(rows[0], 0, state, 0, state.length);
                System.arraycopy(rows[rows.length - 1], rows.length > 1 ? 0 : state.length, input, 0, input.length);
                Link link = track.link();
                if (link != Link.STEP) {
                    gaps |= link == Link.GAP || link == Link.REPEAT;
                    instants.endTrajectory();
                }
                if (!files.notes().keeps(pair, rows)) {
                    instants.endTrajectory();
                    continue;
                }
                if (lacking) {
                    Arrays.fill(input, Double.NaN);
                } else {
                    columns.levels().keep(input, 0);
                }
                instants.add(state, input);
            }
            if (partner != null && partner.next()) {
                throw mismatch();
            }
            instants.endTrajectory();
        }

        /** Moves the inputs on by a row. Their clock must agree with that of the states throughout, or nowhere. */
        private boolean follow(Track other) throws IOException {
            if (!other.next()) {
                Arrays.fill(rows[1], 0);
                return false;
            }
            Cadence cadence = Objects.requireNonNull(track.clock()).timeline().cadence();
            boolean same = cadence == null || cadence.isSameInstant(track.time(), other.time());
            if (same || shifted) {
                return true;
            }
            String times = "the time on line " + other.line() + " is not that on line " + track.line() + " of "
                    + pair.get(0).file.source();
            if (track.position() == 0) {
                shifted = true;
                files.notes().add(pair.get(1).file, times + ", so the rows are paired by position, oldest first");
            } else {
                throw new IllegalArgumentException(
                        pair.get(1).file.source() + ": " + times
                                + ", though the clocks agree before; give the states and the inputs a row for the same instants");
            }
            return true;
        }

        private IllegalArgumentException mismatch() throws IOException {
            return Inputs.mismatch(pair.get(0).file, pair.get(1).file, Pairing.RULE_FOR_INPUTS);
        }
    }
}
