package org.rankfit.internal.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.rankfit.internal.base.Words;

/** Opens a regression's one, two or three files, and finds the columns of each role. */
final class RegressionColumns {
    /** Where a role's values lie in the rows of its file. */
    record Slice(int file, int offset, List<String> names, Levels levels) {}

    final List<FileRows> files = new ArrayList<>();

    /** The features, the targets, and perhaps the weights. */
    final List<Slice> slices = new ArrayList<>();

    /** A warning for folds, if rows look like replicates. */
    final List<String> replicates;

    RegressionColumns(List<Role> roles, Inputs inputs) throws IOException {
        Role features = roles.get(0);
        FileRows main = new FileRows(
                inputs.open(features.files().get(0), roles.get(1).files().isEmpty() ? "c" : "x"), true);
        files.add(main);
        List<String> guests = main.resolve(
                roles.stream()
                        .skip(1)
                        .filter(role -> role.files().isEmpty())
                        .flatMap(role -> role.names().stream())
                        .toList(),
                false);
        List<String> own =
                features.names().isEmpty() ? main.others(guests, true) : main.resolve(features.names(), true);
        if (own.isEmpty()) {
            throw new IllegalArgumentException(main.file.source() + " has no column of numbers left to be a feature"
                    + (guests.isEmpty() ? "" : ", beside " + Words.list(guests))
                    + (main.file.otherColumns().isEmpty() ? "" : "; `withCategorical` makes features of text"));
        }
        addSlice(0, 0, own);
        int offset = own.size();
        for (Role role : roles.subList(1, roles.size())) {
            if (role.files().isEmpty()) {
                int first = offset - own.size();
                addSlice(0, offset, guests.subList(first, first + role.names().size()));
                offset += role.names().size();
            } else {
                openPartner(role, inputs);
            }
        }
        FileRows.requireCategories(files);
        main.select(ColumnMatch.join(own, guests), "the features, targets and weights");
        if (slices.size() > 2 && slices.get(2).names().size() != 1) {
            throw new IllegalArgumentException(
                    files.get(slices.get(2).file()).file.source() + " must have one column of weights, but has "
                            + slices.get(2).names().size() + " columns of numbers");
        }
        Set<String> used = new HashSet<>(main.file.selected());
        Set<String> named = new HashSet<>(main.reserved());
        named.addAll(main.categorical());
        if (features.names().isEmpty()) {
            Set<String> chosen = new HashSet<>(guests);
            new Suspects(main.file, named)
                    .ofRegression(name -> !chosen.contains(name))
                    .ofCategories()
                    .tell(inputs.notes());
        }
        replicates = main.id() != null
                ? List.of()
                : new Suspects(main.file, named).ofReplicates(used::contains).notes();
        files.forEach(FileRows::skipRowsWithoutTime);
    }

    private void openPartner(Role role, Inputs inputs) throws IOException {
        boolean targets = slices.size() == 1;
        FileRows rows = new FileRows(inputs.open(role.files().get(0), targets ? "y" : "w"), false);
        // A category that the features' file has too is among the features.
        rows.categorical().removeAll(files.get(0).categorical());
        List<String> names =
                role.names().isEmpty() ? rows.others(List.of(), targets) : rows.resolve(role.names(), false);
        files.add(rows);
        addSlice(files.size() - 1, 0, names);
        rows.select(names, "the targets");
        if (targets && role.names().isEmpty()) {
            new Suspects(rows.file, rows.reserved())
                    .ofRegression(name -> !rows.categorical().contains(name))
                    .tell(inputs.notes());
        }
    }

    private void addSlice(int file, int offset, List<String> names) {
        FileRows rows = files.get(file);
        Levels levels = new Levels(names, slices.size() < 2 ? rows.categorical() : Set.of());
        levels.listenTo(rows.file);
        slices.add(new Slice(file, offset, names, levels));
    }
}
