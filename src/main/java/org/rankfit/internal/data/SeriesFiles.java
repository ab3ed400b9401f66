package org.rankfit.internal.data;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.ProgressListener;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableReader;

/** One pass over a system's files, with one trajectory open at a time. */
public final class SeriesFiles implements Closeable {
    private final Role states;
    private final Role inputs;
    private final TableOptions format;
    private final Inputs files;

    /** The first trajectory's file of states, and then that of its inputs if it has one. */
    private List<TableReader> first = List.of();

    private List<String> stateNames = List.of();
    private List<String> inputNames = List.of();

    public SeriesFiles(Role states, Role inputs, TableOptions format) throws IOException {
        this.states = states;
        this.inputs = inputs;
        this.format = format;
        this.files = new Inputs(ColumnMatch.join(states.files(), inputs.files()), format);
    }

    /** A new pass over the same files, or null if one is a pipe. */
    @Nullable
    SeriesFiles again() throws IOException {
        return files.canBeReadTwice() ? new SeriesFiles(states, inputs, format) : null;
    }

    /** Opens the first trajectory, which settles the names. */
    void start() throws IOException {
        first = open(0);
        TableReader main = first.get(0);
        List<String> guests = first.size() == 1 ? main.select(inputs.names()) : List.of();
        List<String> own = states.names().isEmpty() ? ColumnMatch.others(main, guests) : states.names();
        if (own.isEmpty()) {
            throw new IllegalArgumentException(
                    main.source() + " has no column of numbers left to be a state, beside " + Words.list(guests));
        }
        stateNames = ColumnMatch.choose(main, ColumnMatch.join(own, guests), "the states and inputs")
                .subList(0, own.size());
        inputNames = guests;
        if (first.size() > 1) {
            TableReader file = first.get(1);
            inputNames =
                    ColumnMatch.choose(file, inputs.names().isEmpty() ? file.names() : inputs.names(), "the inputs");
        }
    }

    List<String> stateNames() {
        return stateNames;
    }

    List<String> inputNames() {
        return inputNames;
    }

    List<String> notes() {
        return files.notes().sentences("dropped so that each breaks its trajectory");
    }

    /** Reads all trajectories. */
    void readInto(Instants instants, ProgressListener listener) throws IOException {
        for (int k = 0; k < states.files().size(); k++) {
            List<TableReader> pair = k == 0 ? first : open(k);
            if (k > 0) {
                boolean together = pair.size() == 1;
                match(
                        pair.get(0),
                        first.get(0),
                        together ? ColumnMatch.join(stateNames, inputNames) : stateNames,
                        states);
                if (!together) {
                    match(pair.get(1), first.get(1), inputNames, inputs);
                }
            }
            readTrajectory(pair, instants, listener);
            files.close();
        }
        files.notes().requireRowsLeft();
    }

    private List<TableReader> open(int trajectory) throws IOException {
        TableReader main = files.open(states.files().get(trajectory), "x");
        return inputs.files().isEmpty()
                ? List.of(main)
                : List.of(main, files.open(inputs.files().get(trajectory), "u"));
    }

    private void match(TableReader file, TableReader model, List<String> wanted, Role role) {
        boolean byName = file.hasHeader() && model.hasHeader();
        ColumnMatch.match(file, byName ? wanted : model.names(), model.hasHeader(), model.source(), files.notes());
        if (!byName) {
            file.select(wanted.stream()
                    .map(name -> file.names().get(model.names().indexOf(name)))
                    .toList());
        } else if (role.names().isEmpty() && file.names().size() > wanted.size()) {
            files.notes()
                    .add(
                            file,
                            "left out, as " + model.source() + " lacks them: "
                                    + Words.list(ColumnMatch.others(file, wanted)));
        }
    }

    private void readTrajectory(List<TableReader> pair, Instants instants, ProgressListener listener)
            throws IOException {
        TableReader main = pair.get(0);
        double[] row = new double[main.width()];
        double[] state = new double[stateNames.size()];
        double[] input = new double[inputNames.size()];
        ClockColumns clocks = new ClockColumns(state.length);
        while (main.next(row)) {
            System.arraycopy(row, 0, state, 0, state.length);
            System.arraycopy(row, state.length, input, 0, row.length - state.length);
            boolean inputsEnded = pair.size() > 1 && !pair.get(1).next(input);
            if (inputsEnded) {
                requireEnded(main, pair);
                Arrays.fill(input, 0);
            }
            if (files.notes().keeps(inputsEnded ? List.of(main) : pair)) {
                instants.add(state, input);
            } else {
                instants.endTrajectory();
            }
            clocks.add(state);
            files.rowRead(listener);
        }
        if (pair.size() > 1) {
            requireEnded(pair.get(1), pair);
        }
        instants.endTrajectory();
        List<String> suspects = clocks.among(stateNames);
        if (states.names().isEmpty() && !suspects.isEmpty()) {
            files.notes()
                    .add(
                            main,
                            "taken as a state, but rising in equal steps like a clock: " + Words.list(suspects)
                                    + "; choose the states with `withStateColumns`");
        }
    }

    private static void requireEnded(TableReader file, List<TableReader> pair) throws IOException {
        file.select(List.of());
        if (file.next(new double[0])) {
            throw Inputs.mismatch(pair.get(0), pair.get(1), "the inputs need as many rows as the states, or one fewer");
        }
    }

    @Override
    public void close() throws IOException {
        files.close();
    }
}
