package org.rankfit.internal.data;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.Column;
import org.rankfit.internal.io.TableReader;
import org.rankfit.internal.summary.Categories;

/**
 * Learns the levels of the categories among some columns. While the rows are read, a level is the number of its first
 * appearance. Only after the last row are the indicators known, into which such a row then expands.
 */
final class Levels {
    /** From this many rows on, a level for each shows an id. */
    private static final int LEAST_ID_ROWS = 12;

    private final List<String> columns;
    private final Map<Integer, Category> categories = new LinkedHashMap<>();
    private final Map<String, List<String>> levels = new LinkedHashMap<>();
    private final List<String> names = new ArrayList<>();
    private int[] sources = {};

    /** For each indicator its level's number, and −1 for a column of numbers. */
    private int[] codes = {};

    private long rows;

    /** Of these columns, those in {@code categorical} are categories. */
    Levels(List<String> columns, Set<String> categorical) {
        this.columns = columns;
        for (int j = 0; j < columns.size() && !categorical.isEmpty(); j++) {
            if (categorical.contains(columns.get(j))) {
                categories.put(j, new Category(columns.get(j)));
            }
        }
    }

    /** Lets a file deliver a model's indicators, from its columns of categories. */
    static void deriveIndicators(TableReader file, Categories known, String name, Column column) {
        Map<String, Integer> found = new HashMap<>();
        List<String> indicators = known.indicators(name);
        for (int k = 0; k < indicators.size(); k++) {
            int level = k + 1;
            file.derive(
                    indicators.get(k),
                    column,
                    text -> found.computeIfAbsent(text, given -> known.index(name, given)) == level ? 1 : 0);
        }
    }

    boolean isEmpty() {
        return categories.isEmpty();
    }

    /** Makes a file deliver the levels' numbers, once these columns are selected. */
    void listenTo(TableReader file) {
        for (Category category : categories.values()) {
            Column column = file.column(category.name);
            file.derive(column.name(), column, category::code);
        }
    }

    /** Counts the levels of a row that is kept. */
    void keep(double[] row, int offset) {
        rows++;
        categories.forEach((j, category) -> category.kept.merge((int) row[offset + j], 1L, Long::sum));
    }

    /** Fixes the indicators, after the last row. */
    void settle(Notes notes, TableReader file) {
        IntStream.Builder from = IntStream.builder();
        IntStream.Builder numbers = IntStream.builder();
        for (int j = 0; j < columns.size(); j++) {
            Category category = categories.get(j);
            if (category == null) {
                names.add(columns.get(j));
                from.add(j);
                numbers.add(-1);
                continue;
            }
            List<String> sorted = category.sorted(notes, file);
            if (sorted.size() > 1) {
                levels.put(category.name, sorted);
            }
            for (String level : sorted.subList(Math.min(1, sorted.size()), sorted.size())) {
                names.add(Categories.indicator(category.name, level));
                from.add(j);
                numbers.add(category.spellings.indexOf(level));
            }
        }
        sources = from.build().toArray();
        codes = numbers.build().toArray();
    }

    /** The columns, with each category replaced by its indicators. */
    List<String> names() {
        return names;
    }

    Map<String, List<String>> levels() {
        return levels;
    }

    void expand(double[] row, int offset, double[] into) {
        for (int j = 0; j < sources.length; j++) {
            double value = row[offset + sources[j]];
            into[j] = codes[j] < 0 ? value : value == codes[j] ? 1 : 0;
        }
    }

    private final class Category {
        private final String name;
        private final List<String> spellings = new ArrayList<>();
        private final Map<String, Integer> byKey = new HashMap<>();
        private final Map<String, Integer> byText = new HashMap<>();

        /** For each level, the rows that are kept. */
        private final Map<Integer, Long> kept = new LinkedHashMap<>();

        Category(String name) {
            this.name = name;
        }

        double code(String text) {
            return byText.computeIfAbsent(
                    text, given -> byKey.computeIfAbsent(Categories.key(given), key -> add(given)));
        }

        private int add(String text) {
            if (spellings.size() == Categories.MAX_LEVELS) {
                throw asId("more than " + Categories.MAX_LEVELS + " levels");
            }
            spellings.add(text);
            return spellings.size() - 1;
        }

        List<String> sorted(Notes notes, TableReader file) {
            if (rows >= LEAST_ID_ROWS && kept.size() == rows) {
                throw asId("another level in each of its " + rows + " rows");
            }
            List<String> sorted =
                    Categories.sorted(kept.keySet().stream().map(spellings::get).toList());
            if (sorted.size() == 1) {
                notes.add(file, "left out " + Words.quote(name) + ", which is always " + Words.quote(sorted.get(0)));
            }
            Map<String, String> byLetters = new HashMap<>();
            for (String level : sorted) {
                String twin = byLetters.put(level.toLowerCase(Locale.ROOT), level);
                if (twin != null) {
                    notes.add(
                            file,
                            "took " + Words.quote(twin) + " and " + Words.quote(level) + " for two levels of "
                                    + Words.quote(name) + "; spell them alike if they are one");
                }
            }
            List<String> lonely = sorted.stream()
                    .filter(level -> kept.getOrDefault(spellings.indexOf(level), 0L) == 1)
                    .toList();
            if (!lonely.isEmpty() && rows >= LEAST_ID_ROWS) {
                notes.add(
                        file,
                        "these levels of " + Words.quote(name) + " have only one row each, so check their spelling: "
                                + Words.list(lonely));
            }
            return sorted;
        }

        private IllegalArgumentException asId(String count) {
            return new IllegalArgumentException(
                    Categories.tooMany(name, count) + "; leave it out, or name it with `withIdColumn`");
        }
    }
}
