package org.rankfit.internal.spark.jobs;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.summary.Categories;

/** Finds the levels of all categories in one pass, among the rows that have no missing value. */
record LevelCensus(RowFields fields) implements Reducer<LevelCensus.Found> {
    /** From this many rows on, a level for each shows an id. */
    private static final int LEAST_ID_ROWS = 12;

    /** For each category, the first spelling of each level by its {@link Categories#key}. */
    record Found(Map<String, Map<String, String>> spellings, long rows) implements Serializable {}

    /**
     * Runs no job if there is no category.
     *
     * @param declared the columns that are categories even if they hold numbers
     */
    static Categories of(Frame frame, RowFields fields, List<String> declared) {
        for (String column : declared) {
            if (fields.categories().stream()
                    .noneMatch(category -> category.column().equals(column))) {
                throw new IllegalArgumentException("`withCategoricalColumns` names " + Words.quote(column)
                        + ", which is no feature, target or input");
            }
        }
        if (fields.categories().isEmpty()) {
            return Categories.NONE;
        }
        Column[] columns = fields.select(frame).toArray(Column[]::new);
        Found found = new LevelCensus(fields).run(frame.data().select(columns), Found.class);
        Map<String, List<String>> levels = new LinkedHashMap<>();
        for (Field.Category category : fields.categories()) {
            String column = category.column();
            List<String> sorted = Categories.sorted(
                    found.spellings().getOrDefault(column, Map.of()).values());
            requireCategory(column, sorted, found.rows(), declared.contains(column));
            if (!sorted.isEmpty()) {
                levels.put(column, sorted);
            }
        }
        return new Categories(levels);
    }

    private static void requireCategory(String column, List<String> levels, long rows, boolean declared) {
        long numbers = levels.stream()
                .filter(level -> level.matches("[+-]?[\\d.,]*\\d([eE][+-]?\\d+)?"))
                .count();
        if (!declared && 2 * numbers > levels.size()) {
            throw new IllegalArgumentException("column " + Words.quote(column) + " must be numeric, but holds numbers"
                    + " as text; cast it to double, or name it with `withCategoricalColumns`");
        }
        boolean tooMany = levels.size() > Categories.MAX_LEVELS;
        if (tooMany || (rows >= LEAST_ID_ROWS && levels.size() == rows)) {
            String count = tooMany
                    ? "more than " + Categories.MAX_LEVELS + " levels"
                    : "another level in each of its " + rows + " rows";
            throw new IllegalArgumentException(Categories.tooMany(column, count) + "; leave it out");
        }
    }

    @Override
    public Found reduce(Backend backend, int partition, Iterator<Row> rows) {
        int[] categories = IntStream.range(0, fields.all().size())
                .filter(i -> fields.all().get(i) instanceof Field.Category)
                .toArray();
        Map<String, Map<String, String>> spellings = new HashMap<>();
        double[] values = new double[fields.width()];
        long kept = 0;
        for (long count = 1; rows.hasNext(); count++) {
            Row row = rows.next();
            long number = count;
            if (fields.read(row, values, true, () -> "partition " + partition + ", row " + number)) {
                kept++;
                for (int i : categories) {
                    add(spellings, fields.all().get(i).column(), row.getString(i));
                }
            }
        }
        return new Found(spellings, kept);
    }

    @Override
    public Found merge(Backend backend, Found earlier, Found later) {
        later.spellings()
                .forEach((column, levels) -> levels.values().forEach(text -> add(earlier.spellings(), column, text)));
        return new Found(earlier.spellings(), earlier.rows() + later.rows());
    }

    /** One level more than is allowed shows an id, so no more are kept. */
    private static void add(Map<String, Map<String, String>> spellings, String column, String text) {
        Map<String, String> levels = spellings.computeIfAbsent(column, unused -> new HashMap<>());
        if (levels.size() <= Categories.MAX_LEVELS) {
            levels.putIfAbsent(Categories.key(text), text);
        }
    }
}
