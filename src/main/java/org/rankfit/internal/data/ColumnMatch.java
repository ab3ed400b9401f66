package org.rankfit.internal.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.TableReader;
import org.rankfit.internal.summary.Categories;

/** Finds known columns in a file: by name, and by position only where one side has no names. */
final class ColumnMatch {
    private static final Pattern MADE_UP = Pattern.compile("[xuc][0-9]+(\\[t-[0-9]+])?");

    private ColumnMatch() {}

    /** Selects columns that the user has named, and returns them as the file spells them. */
    static List<String> choose(TableReader file, List<String> names, String role) {
        List<String> chosen = file.select(names);
        if (chosen.equals(file.names())) {
            return chosen;
        }
        Set<String> seen = new HashSet<>();
        for (String name : chosen) {
            if (!seen.add(name)) {
                throw new IllegalArgumentException("the column " + Words.quote(name) + " of " + file.source()
                        + " is named more than once among " + role);
            }
        }
        return chosen;
    }

    /** The file's columns of numbers, without these. */
    static List<String> others(TableReader file, List<String> taken) {
        Set<String> excluded = new HashSet<>(taken);
        return file.names().stream().filter(name -> !excluded.contains(name)).toList();
    }

    static <T> List<T> join(List<T> first, List<T> second) {
        List<T> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }

    /**
     * Selects a model's columns. A model does not record whether its names were made up, so it counts as unnamed if
     * they all look made up and the file has none of them.
     *
     * @param reserved the columns of the clock and the id
     * @param rest the model's other columns, which the table that it was fitted to may have held as well
     */
    static void matchModel(
            TableReader file,
            Set<String> reserved,
            List<String> wanted,
            List<String> rest,
            Categories categories,
            Notes notes) {
        if (deriveIndicators(file, wanted, categories)) {
            matchByName(file, wanted, "the model");
            return;
        }
        List<String> offered = others(file, List.copyOf(reserved));
        Set<String> present = new HashSet<>(offered);
        if (!file.hasHeader() && file.names().size() > wanted.size() && present.containsAll(wanted)) {
            // Fitted to some columns of a table with no header, the model calls them by their positions there.
            boolean leading = wanted.equals(file.names().subList(0, wanted.size()));
            if (!leading || !Collections.disjoint(others(file, wanted), new HashSet<>(rest))) {
                notes.add(file, "it has no header, so these columns are taken: " + Words.list(wanted));
                file.select(wanted);
                return;
            }
        }
        boolean unnamed = wanted.stream().allMatch(MADE_UP.asMatchPredicate())
                && wanted.stream().noneMatch(present::contains);
        match(file, offered, wanted, !unnamed, "the model", notes);
    }

    /** Whether the file names all these columns of numbers, or the categories that they stand for. */
    static boolean hasAll(TableReader file, List<String> wanted, Categories categories) {
        Set<String> present = new HashSet<>(file.names());
        categories.levels().keySet().stream()
                .filter(file::has)
                .map(categories::indicators)
                .forEach(present::addAll);
        return present.containsAll(wanted);
    }

    /** Whether some of the wanted columns come from categories. A file may also hold the indicators themselves. */
    static boolean deriveIndicators(TableReader file, List<String> wanted, Categories categories) {
        boolean derived = false;
        Set<String> needed = categories.levels().isEmpty() ? Set.of() : new HashSet<>(wanted);
        for (String name : categories.levels().keySet()) {
            List<String> indicators = categories.indicators(name);
            if (indicators.stream().noneMatch(needed::contains)) {
                continue;
            }
            if (file.has(name) || (file.hasHeader() && !indicators.stream().allMatch(file::has))) {
                Levels.deriveIndicators(file, categories, name, file.column(name));
                derived = true;
            } else if (!file.hasHeader() && file.names().size() != wanted.size()) {
                throw new IllegalArgumentException(file.source()
                        + " needs a header, which says where the model's category " + Words.quote(name) + " is");
            }
        }
        return derived;
    }

    /** Selects the columns that {@code owner} has, in its order: by name, or else those that are {@code offered}. */
    static void match(
            TableReader file, List<String> offered, List<String> wanted, boolean named, String owner, Notes notes) {
        if (named && file.hasHeader()) {
            matchByName(file, wanted, owner);
            return;
        }
        if (offered.size() != wanted.size()) {
            throw new IllegalArgumentException(file.source() + " has " + Words.count(offered.size(), "column")
                    + " of numbers, but " + owner + " has " + wanted.size() + "; "
                    + (file.hasHeader() ? owner : "the file") + " has no names to match them by");
        }
        if (offered.size() < file.names().size()) {
            file.select(offered);
        }
        if (file.hasHeader() || (named && !wanted.stream().allMatch(MADE_UP.asMatchPredicate()))) {
            notes.add(
                    file,
                    "its columns are matched by position, as " + (file.hasHeader() ? owner : "it") + " has no names");
        }
    }

    private static void matchByName(TableReader file, List<String> wanted, String owner) {
        if (new HashSet<>(wanted).size() < wanted.size()) {
            throw new IllegalArgumentException(owner + " has two columns of one name, so those of " + file.source()
                    + " cannot be matched by name; give them in order, with no header");
        }
        try {
            choose(file, wanted, "those of " + owner + ", which differ in letter case");
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    e.getMessage() + "\nColumns are matched by name with " + owner
                            + ". To match by position, leave the header out: `withSkipRows(1)` and `withHeader(false)`.",
                    e);
        }
    }
}
