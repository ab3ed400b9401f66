package org.rankfit.internal.data;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.TableReader;
import org.rankfit.internal.summary.Categories;

/** Opens a system's files, and finds their clocks, states and inputs. The first trajectory, or a model, names them. */
final class SeriesColumns {
    private final Role states;
    private final Role inputs;
    private final Inputs files;
    private final @Nullable Categories ofModel;
    private List<FileRows> first = List.of();
    private List<String> stateNames;
    private List<String> inputNames;
    private Levels levels = new Levels(List.of(), Set.of());

    /** With the categories {@code ofModel}, the roles have a model's names. */
    SeriesColumns(Role states, Role inputs, Inputs files, @Nullable Categories ofModel) {
        this.states = states;
        this.inputs = inputs;
        this.files = files;
        this.ofModel = ofModel;
        this.stateNames = states.names();
        this.inputNames = inputs.names();
    }

    @Nullable
    Categories ofModel() {
        return ofModel;
    }

    List<String> stateNames() {
        return stateNames;
    }

    /** With a category in place of its indicators, unless a model names them. */
    List<String> inputNames() {
        return inputNames;
    }

    /** Those of the inputs. */
    Levels levels() {
        return levels;
    }

    /** A trajectory's file of states, and then that of its inputs if it has one. The first comes first. */
    List<FileRows> open(int trajectory) throws IOException {
        FileRows main = new FileRows(files.open(states.files().get(trajectory), "x"), true);
        List<FileRows> pair = inputs.files().isEmpty()
                ? List.of(main)
                : List.of(main, new FileRows(files.open(inputs.files().get(trajectory), "u"), false));
        if (ofModel == null && trajectory == 0) {
            first = pair;
            name(pair);
        } else {
            match(pair, 0, pair.size() == 1 ? ColumnMatch.join(stateNames, inputNames) : stateNames, states);
            if (pair.size() > 1) {
                match(pair, 1, inputNames, inputs);
            }
        }
        Set<String> used = new HashSet<>(main.file.selected());
        Set<String> byDefault = new HashSet<>(states.names().isEmpty() ? stateNames : List.of());
        boolean seeksClock = pair.stream().allMatch(FileRows::seeksClock);
        new Suspects(main.file, main.reserved())
                .ofSeries(byDefault::contains, used::contains, seeksClock, main.id() == null)
                .tell(files.notes());
        return pair;
    }

    private void name(List<FileRows> pair) {
        FileRows.requireCategories(pair);
        FileRows main = pair.get(0);
        FileRows last = pair.get(pair.size() - 1);
        inputNames = last.resolve(inputs.names(), true);
        stateNames = main.resolve(states.names(), false);
        List<String> guests = pair.size() == 1 ? inputNames : List.of();
        main.findClock(ColumnMatch.join(stateNames, guests));
        if (pair.size() > 1) {
            last.findClock(inputNames);
            inputNames = inputNames.isEmpty() ? last.others(List.of(), true) : inputNames;
        }
        for (String name : main.categorical()) {
            if (!inputNames.contains(name)) {
                throw new IllegalArgumentException("in a system only an input can be a category, but "
                        + Words.quote(name) + " is none; name it with `withInputColumns`");
            }
        }
        stateNames = stateNames.isEmpty() ? main.others(guests, false) : stateNames;
        if (stateNames.isEmpty()) {
            throw new IllegalArgumentException(
                    main.file.source() + " has no column of numbers left to be a state, beside "
                            + Words.list(ColumnMatch.join(List.copyOf(main.reserved()), guests)));
        }
        levels = new Levels(inputNames, last.categorical());
        levels.listenTo(last.file);
        main.select(ColumnMatch.join(stateNames, guests), "the states and inputs");
        if (pair.size() > 1) {
            last.select(inputNames, "the inputs");
        }
    }

    private void match(List<FileRows> pair, int index, List<String> wanted, Role role) {
        FileRows rows = pair.get(index);
        TableReader file = rows.file;
        rows.findClock(wanted);
        if (ofModel != null) {
            rows.matchModel(wanted, ColumnMatch.join(stateNames, inputNames), ofModel, files.notes());
            return;
        }
        FileRows model = first.get(index);
        boolean byName = file.hasHeader() && model.file.hasHeader();
        if (index == pair.size() - 1) {
            levels.listenTo(file);
        }
        List<String> known = model.others(List.of(), false);
        ColumnMatch.match(
                file,
                rows.others(List.of(), false),
                byName ? wanted : known,
                model.file.hasHeader(),
                model.file.source(),
                files.notes());
        if (!byName) {
            Map<String, String> own = new HashMap<>();
            for (int j = 0; j < known.size(); j++) {
                own.put(known.get(j), file.selected().get(j));
            }
            file.select(
                    wanted.stream().map(name -> own.getOrDefault(name, name)).toList());
        } else if (role.names().isEmpty()
                && !rows.others(file.selected(), false).isEmpty()) {
            files.notes()
                    .add(
                            file,
                            "left out, as " + model.file.source() + " lacks them: "
                                    + Words.list(rows.others(file.selected(), false)));
        }
        rows.start();
    }
}
