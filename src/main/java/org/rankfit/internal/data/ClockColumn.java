package org.rankfit.internal.data;

import static org.rankfit.internal.io.Stamp.DAY;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.Column;
import org.rankfit.internal.io.Stamp;
import org.rankfit.internal.io.Stamp.Form;
import org.rankfit.internal.io.StampParser;
import org.rankfit.internal.io.TableReader;

/** Finds the column or columns of a file's clock, and reads their cells. */
final class ClockColumn {
    /** A column is a clock if this share of its first cells are times. */
    private static final double LEAST_SHARE = 0.75;

    private static final int LOOKED_AT = 200;

    private final List<Column> columns;
    private final Supplier<@Nullable Stamp> reader;
    private final TimeSpelling spelling;

    private ClockColumn(List<Column> columns, TimeSpelling spelling, Supplier<@Nullable Stamp> reader) {
        this.columns = columns;
        this.spelling = spelling;
        this.reader = reader;
    }

    /** The clock that the user has named. */
    static ClockColumn named(TableReader file, List<Column> columns) {
        if (columns.size() > 1) {
            return ofParts(columns);
        }
        Column column = columns.get(0);
        ClockColumn clock = ofText(file, column);
        if (clock != null) {
            return clock;
        }
        if (!isMostlyNumbers(column)) {
            throw new IllegalArgumentException(file.source() + ": the clock " + column.inWords()
                    + " must hold dates, times or numbers, but begins with "
                    + Words.list(column.headText().stream().limit(2).toList()));
        }
        return ofNumbers(file, column, TimeSpelling.ofNumbers(column.name(), column.head()));
    }

    /** The column of dates or times among these, if there is one. Numbers count only if they spell dates. */
    static @Nullable ClockColumn found(TableReader file, List<Column> candidates) {
        List<ClockColumn> clocks = new ArrayList<>();
        for (Column column : candidates) {
            ClockColumn clock = column.isNumeric() ? null : ofText(file, column);
            if (clock == null && isMostlyNumbers(column) && (column.isRowLabels() || Suspects.isTime(column.name()))) {
                TimeSpelling spelling = TimeSpelling.ofNumbers(column.name(), column.head());
                clock = spelling.isCalendar() ? ofNumbers(file, column, spelling) : null;
            }
            if (clock != null) {
                clocks.add(clock);
            }
        }
        // A date of birth or of export stands still, and a time of day says less than a date.
        return clocks.stream()
                .min(Comparator.comparing(ClockColumn::standsStill)
                        .thenComparing(clock -> clock.spelling == TimeSpelling.TIME)
                        .thenComparing(clock -> clock.columns.get(0).isNumeric()))
                .orElse(null);
    }

    /** Whether a column's first cells are mostly dates or times in words or with separators. */
    static boolean holdsTimes(Column column) {
        return firstStamp(column) != null;
    }

    List<Column> columns() {
        return columns;
    }

    TimeSpelling spelling() {
        return spelling;
    }

    /** The time of the row that was read last, or null if it has none. */
    @Nullable
    Stamp read() {
        return reader.get();
    }

    String inWords() {
        return columns.stream().map(Column::inWords).collect(Collectors.joining(" and "));
    }

    private boolean standsStill() {
        return columns.stream().allMatch(column -> new HashSet<>(column.headText()).size() == 1);
    }

    private static @Nullable Stamp firstStamp(Column column) {
        StampParser stamps = new StampParser();
        List<String> head = column.headText().stream().limit(LOOKED_AT).toList();
        List<Stamp> read = head.stream()
                .filter(text -> text.chars().anyMatch(Character::isDigit))
                .map(stamps::parse)
                .filter(Objects::nonNull)
                .toList();
        return read.size() < LEAST_SHARE * head.size()
                ? null
                : read.stream().max(Comparator.comparing(Stamp::form)).orElse(null);
    }

    private static boolean isMostlyNumbers(Column column) {
        int numbers = column.head().length;
        return numbers > 0 && numbers >= LEAST_SHARE * column.headText().size();
    }

    private static @Nullable ClockColumn ofText(TableReader file, Column column) {
        Stamp first = isMostlyNumbers(column) ? null : firstStamp(column);
        if (first == null) {
            // 18.00.00 is a time only under such a name.
            boolean times = Suspects.isTime(column.name()) && holdsTimesOfDay(column) && !isMostlyNumbers(column);
            return times
                    ? new ClockColumn(List.of(column), TimeSpelling.TIME, () -> StampParser.timeOfDay(column.text()))
                    : null;
        }
        StampParser stamps = new StampParser();
        TimeSpelling spelling = TimeSpelling.of(first.form());
        return new ClockColumn(List.of(column), spelling, () -> stamps.parse(column.text())).withTimeOfDay(file);
    }

    private static ClockColumn ofNumbers(TableReader file, Column column, TimeSpelling spelling) {
        return new ClockColumn(List.of(column), spelling, () -> spelling.read(column.number())).withTimeOfDay(file);
    }

    /** Dates that repeat are completed by a column with the time of day. */
    private ClockColumn withTimeOfDay(TableReader file) {
        Column date = columns.get(0);
        List<String> head = date.headText();
        if (!spelling.isDate() || new HashSet<>(head).size() == head.size()) {
            return this;
        }
        return file.otherColumns().stream()
                .filter(other ->
                        other.position() != date.position() && !isMostlyNumbers(other) && holdsTimesOfDay(other))
                .findFirst()
                .map(this::at)
                .orElse(this);
    }

    private ClockColumn at(Column time) {
        return new ClockColumn(List.of(columns.get(0), time), TimeSpelling.DATE_TIME, () -> {
            Stamp day = read();
            Stamp hour = StampParser.timeOfDay(time.text());
            return day == null || hour == null ? null : day.at(hour);
        });
    }

    private static boolean holdsTimesOfDay(Column column) {
        List<String> head = column.headText().stream().limit(LOOKED_AT).toList();
        long times = head.stream()
                .filter(text -> StampParser.timeOfDay(text) != null)
                .count();
        return times > 0 && times >= LEAST_SHARE * head.size();
    }

    /** A date and a time of day; or a year, and then its quarter, month, week or day, down to the second. */
    private static ClockColumn ofParts(List<Column> parts) {
        Column first = parts.get(0);
        boolean years = isMostlyNumbers(first) && Arrays.stream(first.head()).allMatch(y -> y >= 1000 && y < 3000);
        if (years) {
            return ofYearAndParts(parts);
        }
        StampParser stamps = new StampParser();
        TimeSpelling numeric = TimeSpelling.ofNumbers("date", first.head());
        if (parts.size() > 2 || (isMostlyNumbers(first) ? !numeric.isDate() : !holdsTimes(first))) {
            throw new IllegalArgumentException(
                    "`withTimeColumn` takes one column, or a date and a time of day, or a year"
                            + " and its parts in falling order, but was given "
                            + Words.list(parts.stream().map(Column::name).toList()));
        }
        Supplier<@Nullable Stamp> date =
                isMostlyNumbers(first) ? () -> numeric.read(first.number()) : () -> stamps.parse(first.text());
        return new ClockColumn(List.of(first), TimeSpelling.DATE, date).at(parts.get(1));
    }

    private static ClockColumn ofYearAndParts(List<Column> parts) {
        String second = parts.get(1).name().toLowerCase(Locale.ROOT);
        boolean dayOfYear = second.matches(".*(day|doy|julian).*");
        String mark = second.startsWith("q") ? "q" : second.startsWith("w") ? "w" : "";
        int dateParts = dayOfYear || !mark.isEmpty() ? 2 : Math.min(3, parts.size());
        TimeSpelling spelling = parts.size() > dateParts
                ? TimeSpelling.DATE_TIME
                : mark.equals("q")
                        ? TimeSpelling.QUARTER
                        : mark.isEmpty() && !dayOfYear && dateParts == 2 ? TimeSpelling.MONTH : TimeSpelling.DATE;
        StampParser stamps = new StampParser();
        return new ClockColumn(parts, spelling, () -> {
            String date = parts.subList(0, dayOfYear ? 1 : dateParts).stream()
                    .map(part -> Double.isNaN(part.number()) ? part.text() : String.valueOf((long) part.number()))
                    .collect(Collectors.joining(parts.get(1).isNumeric() ? " " + mark : " "));
            Stamp day = stamps.parse(dayOfYear ? date + "-01-01" : date);
            double seconds = dayOfYear ? (parts.get(1).number() - 1) * DAY : 0;
            for (int k = dateParts; k < parts.size(); k++) {
                seconds += parts.get(k).number() * 3600 / Math.pow(60, k - dateParts);
            }
            return day == null || Double.isNaN(day.dayFirst() + seconds)
                    ? null
                    : Stamp.of(Form.DATE_TIME, day.dayFirst() + seconds);
        });
    }
}
