package org.rankfit.internal.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.BadCellException;
import org.rankfit.internal.io.Column;
import org.rankfit.internal.io.Meaning;
import org.rankfit.internal.io.Stamp;
import org.rankfit.internal.io.TableReader;
import org.rankfit.internal.summary.Categories;

/**
 * One file, with the columns that the user has given a meaning. A row that it reads holds the selected values and then
 * its tags: all that is needed of it later, as numbers, so that rows can be stored and taken in another order.
 */
final class FileRows {
    /** The tags, counted from {@link #width}. */
    static final int LINE = 0;

    static final int INCOMPLETE = 1;
    static final int LABEL = 2;
    static final int ID = 3;

    /** A {@link Stamp}'s three readings, and then its offset. */
    static final int TIMES = 4;

    static final int OFFSET = 7;
    static final int TAGS = 8;

    final TableReader file;
    private final Meaning meaning;
    private final List<Column> time;
    private final @Nullable Column id;
    private final Set<String> reserved = new HashSet<>();
    private final Set<String> categorical = new HashSet<>();
    private List<String> selected = List.of();
    private List<Column> labels = List.of();
    private @Nullable ClockColumn clock;
    private @Nullable Column unreadClock;
    private @Nullable Map<String, Integer> ids;
    private CodeWatch watch = new CodeWatch(0);

    /** The {@code main} file must have the columns that the meaning names. Its partners may. */
    FileRows(TableReader file, boolean main) {
        this.file = file;
        this.meaning = file.options().meaning();
        boolean timed = main || (file.hasHeader() && meaning.time().stream().allMatch(file::has));
        this.time = timed ? meaning.time().stream().map(file::column).toList() : List.of();
        String idName = meaning.id();
        this.id = idName != null && (main || (file.hasHeader() && file.has(idName))) ? file.column(idName) : null;
        Stream.concat(time.stream(), Stream.ofNullable(id))
                .forEach(column -> reserved.add(column.use().name()));
        meaning.categorical().stream()
                .filter(name -> (main || file.hasHeader()) && file.has(name))
                .forEach(name -> categorical.add(file.column(name).name()));
    }

    /** Refuses a category that none of a job's files has. */
    static void requireCategories(List<FileRows> files) {
        for (String name : files.get(0).meaning.categorical()) {
            if (files.stream().noneMatch(rows -> rows.file.has(name))) {
                throw files.get(0).file.noSuchColumn(name);
            }
        }
    }

    /** The columns of the clock and the id, which have no other role. */
    Set<String> reserved() {
        return reserved;
    }

    Set<String> categorical() {
        return categorical;
    }

    @Nullable
    Column id() {
        return id;
    }

    @Nullable
    ClockColumn clock() {
        return clock;
    }

    /** Whether a clock would count, but none was found. */
    boolean seeksClock() {
        return clock == null && !meaning.ignoreGaps();
    }

    /** Spells chosen names as the file does. With {@code categories}, a column of text among them becomes one. */
    List<String> resolve(List<String> names, boolean categories) {
        List<String> spelt = file.resolve(names);
        Set<String> chosen = new HashSet<>(spelt);
        for (Column column : categories ? file.otherColumns() : List.<Column>of()) {
            if (chosen.contains(column.name()) && !column.headText().isEmpty() && !ClockColumn.holdsTimes(column)) {
                categorical.add(column.name());
            }
        }
        return spelt;
    }

    /** The columns that are left for a role that was not chosen: numbers, and perhaps the categories, in the file's order. */
    List<String> others(List<String> taken, boolean categories) {
        Set<String> excluded = new HashSet<>(taken);
        excluded.addAll(reserved);
        List<String> names = file.names();
        if (categories && !categorical.isEmpty()) {
            List<Column> all = new ArrayList<>(file.otherColumns());
            all.removeIf(column -> !categorical.contains(column.name()));
            for (int j = 0; j < names.size(); j++) {
                all.add(file.column(j));
            }
            names = all.stream()
                    .sorted(Comparator.comparingInt(Column::position))
                    .map(Column::name)
                    .toList();
        } else {
            excluded.addAll(categorical);
        }
        return names.stream().filter(name -> !excluded.contains(name)).toList();
    }

    /** Finds a series' clock: the one that is named, or else one among the columns that are not {@code chosen}. */
    void findClock(List<String> chosen) {
        if (!time.isEmpty()) {
            clock = ClockColumn.named(file, time);
        } else if (!meaning.ignoreGaps()) {
            Set<String> taken = new HashSet<>(chosen);
            clock = ClockColumn.found(
                    file,
                    Stream.concat(file.otherColumns().stream(), Suspects.outerColumns(file).stream())
                            .filter(column -> file.hasHeader() || !column.isNumeric())
                            .filter(column -> !taken.contains(column.name())
                                    && !reserved.contains(column.name())
                                    && !categorical.contains(column.name()))
                            .toList());
        }
        if (clock != null) {
            clock.columns().forEach(column -> reserved.add(column.use().name()));
            clock.columns().get(0).skipRowsWithoutTime();
        } else {
            skipRowsWithoutTime();
        }
    }

    /** Where the clock is not read, it is the column that is named, or else a first column of dates. */
    void skipRowsWithoutTime() {
        Stream.concat(
                        time.stream().filter(column -> column.isNumeric() || ClockColumn.holdsTimes(column)),
                        file.otherColumns().stream()
                                .filter(column -> column.position() == 0 && ClockColumn.holdsTimes(column)))
                .findFirst()
                .ifPresent(column -> {
                    column.skipRowsWithoutTime();
                    // A sheet may give a date only in the first of its rows.
                    unreadClock = column.isMostlyFilled() ? column : null;
                });
    }

    /** Tags each row with the number of its id, counted from 0 as they appear. */
    void numberIds() {
        ids = id == null ? null : new HashMap<>();
    }

    /** The ids that have appeared, each with its number. */
    Map<String, Integer> ids() {
        return ids == null ? Map.of() : ids;
    }

    /** Tags each row with a hash of these cells. */
    void labelBy(List<Column> columns) {
        labels = columns;
    }

    List<Column> labels() {
        return labels;
    }

    /** Selects columns, of which none may have another {@code role} too. */
    void select(List<String> names, String role) {
        for (String name : ColumnMatch.choose(file, names, role)) {
            if (id != null && name.equals(id.name())) {
                // Each id may have its own level.
                requireCategory(name, "`withIdColumn`", role);
            } else if (reserved.contains(name)) {
                requireCategory(name, "`withTimeColumn`", role);
            }
        }
        start();
    }

    /** Selects a model's columns, as {@link ColumnMatch#matchModel} does. */
    void matchModel(List<String> wanted, List<String> rest, Categories categories, Notes notes) {
        ColumnMatch.matchModel(file, reserved, wanted, rest, categories, notes);
        start();
    }

    /** Call it once the file's columns are selected. */
    void start() {
        selected = file.selected();
        watch = new CodeWatch(selected.size());
    }

    private void requireCategory(String name, String setting, String role) {
        if (!categorical.contains(name)) {
            throw new IllegalArgumentException("the column " + Words.quote(name) + " of " + file.source()
                    + " is named by " + setting + ", so it cannot also be among " + role);
        }
    }

    CodeWatch watch() {
        return watch;
    }

    int width() {
        return file.width();
    }

    double[] newRow() {
        return new double[width() + TAGS];
    }

    boolean next(double[] row) throws IOException {
        if (!file.next(row)) {
            return false;
        }
        watch.add(row);
        int tags = row.length - TAGS;
        row[tags + LINE] = (double) file.line();
        row[tags + INCOMPLETE] = file.rowHasMissing() ? 1 : 0;
        if (!labels.isEmpty()) {
            row[tags + LABEL] = label();
        }
        if (ids != null && id != null) {
            row[tags + ID] = idNumber(id, ids);
            row[tags + INCOMPLETE] = Double.isNaN(row[tags + ID]) ? 1 : row[tags + INCOMPLETE];
        }
        if (clock != null) {
            Stamp stamp = clock.read();
            Arrays.fill(row, tags + TIMES, row.length, Double.NaN);
            if (stamp != null) {
                row[tags + TIMES] = stamp.dayFirst();
                row[tags + TIMES + 1] = stamp.monthFirst();
                row[tags + TIMES + 2] = stamp.yearFirst();
                row[tags + OFFSET] = stamp.offset();
            }
        } else if (unreadClock != null) {
            row[tags + TIMES] = unreadClock.isMissing() ? Double.NaN : 0;
        }
        return true;
    }

    static double tag(double[] row, int tag) {
        return row[row.length - TAGS + tag];
    }

    /** Notes the codes for missing values, after the last row. */
    void finish(Notes notes) {
        watch.notes(selected, categorical::contains).forEach(note -> notes.add(file, note));
    }

    private double idNumber(Column column, Map<String, Integer> numbers) {
        String text = column.text();
        // NA is Namibia, and − may be a sample's name: only an empty id is surely missing.
        if (text.isEmpty() && !file.options().dropMissing()) {
            throw new BadCellException(
                    column.locate() + ": the id is missing", "fill it in, or use `withDropMissing` to drop such rows");
        }
        return text.isEmpty() ? Double.NaN : numbers.computeIfAbsent(text, unused -> numbers.size());
    }

    /** 53 bits of FNV-1a. A collision can only make labels look repeated, which is never passed over in silence. */
    private double label() {
        long hash = 0xcbf29ce484222325L;
        for (Column column : labels) {
            String text = Categories.key(column.text());
            for (int i = 0; i <= text.length(); i++) {
                hash = (hash ^ (i < text.length() ? text.charAt(i) : -1)) * 0x100000001b3L;
                hash ^= hash >>> 29;
            }
        }
        return (double) (hash >>> 11);
    }
}
