package org.rankfit.internal.data;

import static org.rankfit.internal.io.Stamp.DAY;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** The usual step of a clock. Calendar months are even steps, and so are trading days. */
final class Cadence {
    private static final double MONTH = 365.25 / 12 * DAY;

    /** Moves within this factor of each other count as one size when the commonest is sought. */
    private static final double ALIKE = 1.35;

    /** The days on which markets close, as bits from Monday: Saturday and Sunday, Friday and Saturday, or Sunday. */
    private static final int[] WEEKENDS = {0b1100000, 0b0110000, 0b1000000};

    private static final int LONGEST_HOLIDAY = 4;
    private static final double MOST_HOLIDAYS = 0.1;

    /** Midnight stays on its day when summer time moves it. */
    private static final double SUMMER_TIME = 3600;

    private final boolean calendar;
    private final double offset;
    private final double size;

    /** 0 unless the step is so many calendar months. */
    private final int months;

    private final boolean ragged;
    private int weekend;
    private int holiday;

    /**
     * Finds the step of rows in time order, of which some move.
     *
     * @param calendar whether times are seconds since 1970, and not plain numbers
     * @param offset how far the clock's zone is ahead of UTC
     */
    Cadence(Timeline.Keys keys, IntUnaryOperator order, Moves moves, boolean calendar, double offset) {
        this.calendar = calendar;
        this.offset = offset;
        double mode = commonest(moves.sizes);
        double[] usual = Arrays.stream(moves.sizes)
                .filter(move -> Math.abs(move - mode) < mode / 2)
                .toArray();
        double rounding = 2 * Math.ulp(moves.largest);
        boolean fixed = usual[usual.length * 19 / 20] - usual[usual.length / 20] <= rounding;
        size = fixed ? shortest(usual[usual.length / 2], rounding) : shortestMean(usual, rounding);
        ragged = usual[usual.length * 9 / 10] - usual[usual.length / 10] > size / 2;
        int nearest = (int) Math.round(size / MONTH);
        boolean varies = usual.length < 4 || usual[usual.length - 1] - usual[0] > DAY / 2;
        months = calendar && varies && Math.abs(size - nearest * MONTH) < 3 * DAY ? nearest : 0;
        if (calendar && Math.abs(size - DAY) < DAY / 10) {
            findWeekend(keys, order);
        }
    }

    /** How many steps lie between two times: 1 if the second follows the first. */
    long steps(double from, double to) {
        if (weekend == 0 || day(to) == day(from)) {
            return Math.round((to - from) / size);
        }
        long closed = openDaysBetween(from, to);
        return closed <= holiday ? 1 : closed + 1;
    }

    /** Whether the moves that count as one step differ by more than a jitter. */
    boolean isRagged() {
        return ragged;
    }

    /** Whether two clocks show the same instant, but for jitter. */
    boolean isSameInstant(double time, double other) {
        return Math.abs(time - other) < size / 4;
    }

    Step step() {
        if (!calendar) {
            return new Step(size, "");
        } else if (weekend != 0) {
            return new Step(1, "trading day");
        } else if (months > 0) {
            return months % 12 == 0
                    ? new Step(months / 12.0, "year")
                    : months == 3 ? new Step(1, "quarter") : new Step(months, "month");
        } else if (size % DAY == 0 || size > 2 * DAY) {
            return new Step(shortest(size / DAY, size % DAY == 0 ? 0 : 1), "day");
        }
        return size % 3600 == 0
                ? new Step(size / 3600, "h")
                : size % 60 == 0 ? new Step(size / 60, "min") : new Step(size, "s");
    }

    /** The times that follow the last two. Holidays to come are unknown. */
    double[] following(double previous, double last, int count) {
        double[] times = new double[count];
        LocalDate date = months > 0 ? LocalDate.ofEpochDay(day(last)) : LocalDate.EPOCH;
        boolean monthEnds = months > 0 && isMonthEnd(day(last)) && isMonthEnd(day(previous));
        double time = last;
        for (int k = 1; k <= count; k++) {
            if (months > 0) {
                LocalDate next = date.plusMonths((long) k * months);
                next = monthEnds ? next.withDayOfMonth(next.lengthOfMonth()) : next;
                time = last + (double) (next.toEpochDay() - date.toEpochDay()) * DAY;
            } else if (weekend != 0) {
                do {
                    time += DAY;
                } while (isClosed(day(time), weekend));
            } else {
                time = BigDecimal.valueOf(size)
                        .multiply(BigDecimal.valueOf(k))
                        .add(BigDecimal.valueOf(last))
                        .doubleValue();
            }
            times[k - 1] = time;
        }
        return times;
    }

    /** The smallest size that is at least half as common as any: where many rows are lost, two steps can outnumber one. */
    private static double commonest(double[] sizes) {
        int[] alike = new int[sizes.length];
        for (int from = 0, to = 0; from < sizes.length; from++) {
            while (to < sizes.length && sizes[to] <= ALIKE * sizes[from]) {
                to++;
            }
            alike[from] = to - from;
        }
        int most = Arrays.stream(alike).max().orElseThrow();
        int best = 0;
        while (2 * alike[best] <= most) {
            best++;
        }
        for (int from = best, end = best + alike[best]; from < end; from++) {
            best = alike[from] > alike[best] ? from : best;
        }
        return sizes[best + alike[best] / 2];
    }

    private static double shortestMean(double[] values, double rounding) {
        double mean = Arrays.stream(values).average().orElseThrow();
        double squares = Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .sum();
        return shortest(mean, Math.max(rounding, Math.sqrt(squares) / values.length));
    }

    /** The number with the fewest digits within the tolerance. */
    private static double shortest(double value, double tolerance) {
        for (int digits = 1; digits < 17; digits++) {
            double rounded =
                    BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue();
            if (Math.abs(rounded - value) <= Math.min(tolerance, value / 400)) {
                return rounded;
            }
        }
        return value;
    }

    /** A weekend is days of the week that are passed over again and again, and next to never have a row. */
    private void findWeekend(Timeline.Keys keys, IntUnaryOperator order) {
        long[] present = new long[7];
        long[] passed = new long[7];
        long[] briefly = new long[7];
        long before = 0;
        int idBefore = -1;
        for (int position = 0; position < keys.size(); position++) {
            int row = order.applyAsInt(position);
            long day = day(keys.time(row));
            present[weekday(day)]++;
            for (long skipped = before + 1;
                    keys.id(row) == idBefore && skipped < Math.min(day, before + 8);
                    skipped++) {
                passed[weekday(skipped)]++;
                briefly[weekday(skipped)] += day - before <= LONGEST_HOLIDAY + 3 ? 1 : 0;
            }
            before = day;
            idBefore = keys.id(row);
        }
        for (int candidate : WEEKENDS) {
            boolean closed = true;
            long holidays = 0;
            for (int d = 0; d < 7; d++) {
                boolean rests = (candidate >> d & 1) == 1;
                closed &= !rests || (passed[d] >= (candidate == WEEKENDS[0] ? 1 : 3) && 20 * present[d] <= passed[d]);
                holidays += rests ? 0 : briefly[d];
            }
            if (closed) {
                weekend = candidate;
                // More days than markets take off are lost rows.
                holiday = holidays <= MOST_HOLIDAYS * keys.size() + LONGEST_HOLIDAY ? LONGEST_HOLIDAY : 0;
                return;
            }
        }
    }

    private long openDaysBetween(double from, double to) {
        long days = day(to) - day(from) - 1;
        long open = days / 7 * (7 - Integer.bitCount(weekend));
        for (long d = 1; d <= days % 7; d++) {
            open += isClosed(day(from) + d, weekend) ? 0 : 1;
        }
        return open;
    }

    private long day(double time) {
        double slack = Double.isNaN(offset) ? 0 : offset + SUMMER_TIME;
        return (long) Math.floor((time + slack) / DAY);
    }

    private static boolean isClosed(long day, int weekend) {
        return (weekend >> weekday(day) & 1) == 1;
    }

    /** From Monday; 1970 began on a Thursday. */
    static int weekday(long day) {
        return Math.floorMod(day + 3, 7);
    }

    private static boolean isMonthEnd(long day) {
        return LocalDate.ofEpochDay(day + 1).getDayOfMonth() == 1;
    }
}
