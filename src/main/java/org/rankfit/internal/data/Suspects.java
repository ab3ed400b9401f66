package org.rankfit.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.Column;
import org.rankfit.internal.io.TableReader;

/** Judges, by their names and first rows, which columns look like a clock, an id or categories that nobody named. */
final class Suspects {
    private static final int LEAST_ROWS = 5;

    /** A regression's feature may well count from 1 for a few rows. */
    private static final int LEAST_COUNTED_ROWS = 20;

    /** Of a wide table, so many columns at either end are looked at. */
    private static final int OUTER_COLUMNS = 32;

    private static final Pattern WORDS = Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Set<String> TIMES = Set.of(
            "t",
            "ts",
            "time",
            "timestamp",
            "datetime",
            "date",
            "yyyymm",
            "yyyymmdd",
            "year",
            "yr",
            "quarter",
            "month",
            "week",
            "day",
            "hour",
            "epoch",
            "unix",
            "unixtime",
            "elapsed",
            "period",
            "zeit",
            "datum",
            "jahr",
            "fecha");
    private static final Set<String> IDS = Set.of(
            "id",
            "index",
            "idx",
            "subject",
            "participant",
            "patient",
            "firm",
            "company",
            "country",
            "sample",
            "specimen",
            "run",
            "trial",
            "episode",
            "trajectory",
            "unit",
            "engine",
            "station",
            "site",
            "store",
            "gvkey");

    private final TableReader file;
    private final List<Column> columns;
    private final List<String> notes = new ArrayList<>();

    /** Leaves out the columns that have a role already. Call it before reading. */
    Suspects(TableReader file, Set<String> named) {
        this.file = file;
        this.columns = Stream.concat(
                        outerColumns(file).stream(),
                        file.otherColumns().stream().limit(OUTER_COLUMNS))
                .filter(column -> !named.contains(column.name()))
                .sorted(Comparator.comparingInt(Column::position))
                .toList();
    }

    /** The columns of numbers in which a clock or an id is sought. */
    static List<Column> outerColumns(TableReader file) {
        int count = file.names().size();
        return IntStream.range(0, count)
                .filter(j -> j < OUTER_COLUMNS || j >= count - OUTER_COLUMNS)
                .mapToObj(file::column)
                .toList();
    }

    static boolean isTime(String name) {
        return WORDS.splitAsStream(name).anyMatch(word -> TIMES.contains(word.toLowerCase(Locale.ROOT)));
    }

    /** By its last word, so that sample_id is one and sample_mass is not. */
    private static boolean isId(String name) {
        List<String> words = WORDS.splitAsStream(name.toLowerCase(Locale.ROOT)).toList();
        String last = words.isEmpty() ? "" : words.get(words.size() - 1);
        return (IDS.contains(last) && (words.size() == 1 || last.equals("id")))
                || name.endsWith("ID")
                || name.endsWith("Id");
    }

    void tell(Notes others) {
        notes.forEach(note -> others.advise(file, note));
    }

    List<String> notes() {
        return notes;
    }

    /** For a series: {@code states} are those that were taken for want of a choice. */
    Suspects ofSeries(Predicate<String> states, Predicate<String> used, boolean seeksClock, boolean seeksId) {
        List<Column> clocks = columns.stream()
                .filter(column -> column.isNumeric() && !isId(column.name()) && ticks(column))
                .toList();
        List<Column> ids = columns.stream()
                .filter(column ->
                        seeksId && !isTime(column.name()) && (states.test(column.name()) || !used.test(column.name())))
                .filter(column -> isId(column.name()) ? repeats(column) : restartsAClock(column, clocks))
                .toList();
        note(
                Stream.concat(
                                clocks.stream(),
                                columns.stream().filter(column -> isId(column.name()) && counts(column, LEAST_ROWS)))
                        .filter(column -> states.test(column.name())),
                "taken as a state, but moving like a clock: ",
                "; name the clock with `withTimeColumn`, or choose the states with `withStateColumns`");
        note(
                clocks.stream()
                        .filter(column -> seeksClock && !used.test(column.name()) && !risesEvenly(column.head()))
                        .limit(clocks.stream().anyMatch(column -> risesEvenly(column.head())) ? 0 : Long.MAX_VALUE),
                "the rows are taken as evenly spaced in time, though this may be a clock that says otherwise: ",
                "; if so, name it with `withTimeColumn`");
        note(ids.stream(), "this may tell several trajectories apart: ", "; if so, name it with `withIdColumn`");
        note(
                columns.stream().filter(column -> seeksClock && !column.isNumeric() && isTime(column.name())),
                "the rows are taken in the file's order, as this cannot be read as a clock: ",
                "; spell dates as 2024-01-31, or name the parts of the clock with `withTimeColumn`");
        return this;
    }

    /** For a regression: {@code taken} are the features and targets that were taken for want of a choice. */
    Suspects ofRegression(Predicate<String> taken) {
        List<Column> numeric = columns.stream()
                .filter(column -> file.hasHeader() && column.isNumeric() && taken.test(column.name()))
                .toList();
        note(
                numeric.stream().filter(column -> isTime(column.name()) && ticks(column) && isLong(column)),
                "taken as data, but moving like a clock: ",
                "; `withTimeColumn` leaves a clock out");
        note(
                numeric.stream()
                        .filter(column -> !isTime(column.name()))
                        .filter(column ->
                                isId(column.name()) ? isWhole(column.head()) : counts(column, LEAST_COUNTED_ROWS)),
                "taken as data, but looking like an id: ",
                "; `withIdColumn` leaves an id out");
        return this;
    }

    /** For a regression whose features were not chosen. */
    Suspects ofCategories() {
        note(
                columns.stream()
                        .filter(column -> !column.isNumeric()
                                && !column.isRowLabels()
                                && repeats(column)
                                && !ClockColumn.holdsTimes(column)),
                "text that repeats may be categories: ",
                "; `withCategorical` makes features of them");
        return this;
    }

    /** For folds that know of no id. */
    Suspects ofReplicates(Predicate<String> used) {
        note(
                columns.stream()
                        .filter(column -> isId(column.name())
                                || (!column.isNumeric()
                                        && !used.test(column.name())
                                        && !ClockColumn.holdsTimes(column)))
                        .filter(column -> repeats(column) && new HashSet<>(column.headText()).size() >= 2 * LEAST_ROWS),
                "rows that share a value of ",
                " fall into different folds, which flatters the errors if they are replicates; `withIdColumn` keeps them together");
        return this;
    }

    private void note(Stream<Column> suspects, String before, String after) {
        List<String> names = suspects.map(Column::name).toList();
        if (!names.isEmpty()) {
            notes.add(before + Words.list(names) + after);
        }
    }

    /** Whether most moves are one step. Under the name of a time it may also stand still, jitter and lose many rows. */
    private static boolean ticks(Column column) {
        double[] head = column.head();
        if (head.length < LEAST_ROWS) {
            return false;
        }
        boolean named = isTime(column.name());
        double[] moves = IntStream.range(1, head.length)
                .mapToDouble(i -> head[i] - head[i - 1])
                .filter(move -> move != 0 || !named)
                .sorted()
                .toArray();
        if (moves.length < 2 || moves[moves.length / 2] == 0) {
            return false;
        }
        double step = moves[moves.length / 2];
        // A state that grows smoothly has a step that drifts; a clock's only jitters, or is a multiple.
        long steady = Arrays.stream(moves)
                .filter(move -> Math.abs(move / step - 1) <= (named ? 0.25 : 0.05))
                .count();
        boolean oneWay = moves[0] * moves[moves.length - 1] > 0;
        return named
                ? (oneWay && moves.length >= LEAST_ROWS) || 2 * steady > moves.length
                : 4 * steady >= 3L * moves.length && (oneWay || moves.length >= LEAST_COUNTED_ROWS);
    }

    private static boolean risesEvenly(double[] head) {
        double step = (head[head.length - 1] - head[0]) / (head.length - 1);
        return IntStream.range(1, head.length).allMatch(i -> Math.abs(head[i] - head[i - 1] - step) < step / 3);
    }

    private static boolean isLong(Column column) {
        return column.head().length >= 2 * LEAST_ROWS;
    }

    private static boolean counts(Column column, int leastRows) {
        double[] head = column.isNumeric() ? column.head() : new double[0];
        return head.length >= leastRows
                && isWhole(head)
                && IntStream.range(1, head.length).allMatch(i -> head[i] == head[i - 1] + 1);
    }

    private static boolean isWhole(double[] head) {
        return head.length >= LEAST_ROWS && Arrays.stream(head).allMatch(value -> value == Math.rint(value));
    }

    /** Whether it has several labels, and a third of its rows repeat one. */
    private static boolean repeats(Column column) {
        List<String> head = column.headText();
        int distinct = new HashSet<>(head).size();
        return distinct > 1 && 3 * distinct <= 2 * head.size() && (!column.isNumeric() || isWhole(column.head()));
    }

    /** Whether it changes just where a clock turns back. */
    private static boolean restartsAClock(Column column, List<Column> clocks) {
        List<String> labels = clocks.isEmpty() ? List.of() : column.headText();
        return !labels.isEmpty()
                && repeats(column)
                && clocks.stream()
                        .map(Column::head)
                        .anyMatch(times -> times.length == labels.size()
                                && IntStream.range(1, times.length)
                                        .allMatch(i ->
                                                labels.get(i).equals(labels.get(i - 1)) == (times[i] > times[i - 1])));
    }
}
