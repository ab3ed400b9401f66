package org.rankfit.internal.data;

import static org.rankfit.internal.io.Stamp.DAY;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.Stamp;
import org.rankfit.internal.io.StampParser;

/** How a clock is written. A forecast continues numbers as they are spelt, and dates in ISO's form. */
enum TimeSpelling {
    QUARTER("uuuu'Q'Q"),
    MONTH("uuuu-MM"),
    DATE("uuuu-MM-dd"),
    DATE_TIME(""),
    TIME(""),
    COMPACT_MONTH("uuuuMM"),
    COMPACT_DATE("uuuuMMdd"),
    COMPACT_HOUR("uuuuMMddHH"),
    COMPACT_MINUTE("uuuuMMddHHmm"),
    COMPACT_SECOND("uuuuMMddHHmmss"),
    SPREADSHEET(""),
    UNIX(""),
    UNIX_MILLIS(""),
    UNIX_MICROS(""),
    UNIX_NANOS(""),
    NUMBER("");

    /** What a spreadsheet calls 1 January 1970. */
    private static final double SPREADSHEET_EPOCH = 25_569;

    private static final List<TimeSpelling> COMPACT =
            List.of(COMPACT_MONTH, COMPACT_DATE, COMPACT_HOUR, COMPACT_MINUTE, COMPACT_SECOND);
    private static final List<TimeSpelling> SINCE_1970 = List.of(UNIX, UNIX_MILLIS, UNIX_MICROS, UNIX_NANOS);

    private final String pattern;

    TimeSpelling(String pattern) {
        this.pattern = pattern;
    }

    static TimeSpelling of(Stamp.Form form) {
        return valueOf(form.name());
    }

    /** Judges a column of numbers by its name and its first values. */
    static TimeSpelling ofNumbers(String name, double[] head) {
        double least = Arrays.stream(head).min().orElse(0);
        double most = Arrays.stream(head).max().orElse(0);
        for (TimeSpelling spelling : COMPACT) {
            if (head.length > 0 && Arrays.stream(head).allMatch(value -> spelling.read(value) != null)) {
                return spelling;
            }
        }
        String lower = name.toLowerCase(Locale.ROOT);
        // A count of milliseconds since a start can be as large as a count of seconds since 1970.
        boolean fine = lower.matches(".*(\\b|_)([mµun]s|(milli|micro|nano)\\w*)\\b.*");
        for (TimeSpelling spelling : SINCE_1970) {
            double perSecond = spelling.perSecond();
            if (least >= 3e8 * perSecond && most < 4.2e9 * perSecond && !(fine && spelling == UNIX)) {
                return spelling;
            }
        }
        boolean weekdays = head.length >= 10
                && most - least < 2 * head.length
                && Arrays.stream(head).allMatch(day -> Cadence.weekday((long) (day - SPREADSHEET_EPOCH)) < 5);
        boolean dated = lower.matches(".*(date|datum|fecha).*|day|when");
        return least >= 10_000 && most < 80_000 && (dated || weekdays) ? SPREADSHEET : NUMBER;
    }

    /** Whether times are in seconds. */
    boolean isCalendar() {
        return this != NUMBER;
    }

    /** Whether it may name days without their hours. */
    boolean isDate() {
        return this == DATE || this == COMPACT_DATE || this == SPREADSHEET;
    }

    /** The time that a number spells, or null. */
    @Nullable
    Stamp read(double value) {
        double seconds = value / perSecond();
        if (COMPACT.contains(this)) {
            seconds = value == Math.rint(value) && value > 0 ? compact(Long.toString((long) value)) : Double.NaN;
        } else if (this == SPREADSHEET) {
            seconds = Math.rint((value - SPREADSHEET_EPOCH) * DAY * 1000) / 1000;
        }
        return Double.isFinite(seconds) ? Stamp.of(Stamp.Form.DATE_TIME, seconds) : null;
    }

    /** Writes a time in the zone with this offset, or in none for NaN. */
    String write(double time, double offset) {
        if (this == NUMBER || this == SPREADSHEET || SINCE_1970.contains(this)) {
            BigDecimal number = this == SPREADSHEET
                    ? BigDecimal.valueOf(time / DAY + SPREADSHEET_EPOCH)
                    : BigDecimal.valueOf(time).multiply(BigDecimal.valueOf(perSecond()));
            return number.stripTrailingZeros().toPlainString();
        }
        ZoneOffset zone = ZoneOffset.ofTotalSeconds(Math.abs(offset) <= 18 * 3600 ? (int) offset : 0);
        double whole = Math.floor(time);
        LocalDateTime local = LocalDateTime.ofInstant(
                Instant.ofEpochSecond((long) whole, 1000 * Math.round((time - whole) * 1e6)), zone);
        if (!pattern.isEmpty()) {
            return DateTimeFormatter.ofPattern(pattern, Locale.ROOT).format(local);
        }
        return (this == TIME ? DateTimeFormatter.ISO_LOCAL_TIME : DateTimeFormatter.ISO_LOCAL_DATE_TIME).format(local)
                + (Double.isNaN(offset) ? "" : zone.getId());
    }

    private double perSecond() {
        return Math.pow(1000, Math.max(0, SINCE_1970.indexOf(this)));
    }

    private double compact(String digits) {
        if (digits.length() != pattern.length()) {
            return Double.NaN;
        }
        int year = Integer.parseInt(digits, 0, 4, 10);
        int hour = pair(digits, 8, 0);
        int minute = pair(digits, 10, 0);
        int second = pair(digits, 12, 0);
        boolean valid = year >= 1800 && year < 2200 && hour <= 24 && minute < 60 && second <= 60;
        double day = StampParser.seconds(year, pair(digits, 4, 1), pair(digits, 6, 1));
        return valid ? day + hour * 3600.0 + minute * 60.0 + second : Double.NaN;
    }

    private static int pair(String digits, int start, int otherwise) {
        return start < digits.length() ? Integer.parseInt(digits, start, start + 2, 10) : otherwise;
    }
}
