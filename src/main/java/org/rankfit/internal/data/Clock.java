package org.rankfit.internal.data;

import static org.rankfit.internal.data.FileRows.OFFSET;
import static org.rankfit.internal.data.FileRows.TIMES;
import static org.rankfit.internal.data.FileRows.tag;
import static org.rankfit.internal.io.Stamp.DAY;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.data.Timeline.Link;
import org.rankfit.internal.data.Timeline.Order;
import org.rankfit.internal.io.Meaning;

/** Collects the times and ids of a file, settles what they mean from all of them, and says what it has made of them. */
final class Clock implements Closeable {
    private static final List<String> READINGS = List.of("day first", "month first", "year first");

    /** A stored key holds the three readings, and then these. */
    private static final int ZONE = 3;

    private static final int ID = 4;
    private static final int LINE = 5;

    private final FileRows file;
    private final Meaning meaning;
    private final TimeSpelling spelling;
    private final Notes notes;
    private final RowStore keys = new RowStore(LINE + 1);
    private final double[] key = new double[LINE + 1];
    private final double[] previous = new double[READINGS.size()];

    /** For each reading, the first line that rules it out, or 0. */
    private final long[] ruledOut = new long[READINGS.size()];

    /** Which pairs of readings differ: bit 0 for the first two, and bits 1 and 2 for the last and each of them. */
    private int differences;

    private long skipped;
    private long firstSkipped;
    private @Nullable Timeline timeline;
    private boolean ambiguous;

    Clock(FileRows file, Notes notes) {
        ClockColumn column = file.clock();
        this.file = file;
        this.meaning = file.file.options().meaning();
        this.spelling = column == null ? TimeSpelling.NUMBER : column.spelling();
        this.notes = notes;
    }

    FileRows file() {
        return file;
    }

    /**
     * Takes a row's tags, unless it has no time.
     *
     * @param oneMore whether the clock's file has ended, and the row comes a step after its last
     */
    boolean add(int id, double[] row, boolean oneMore, long line) throws IOException {
        double before = key[1];
        double[] readings = new double[READINGS.size()];
        Arrays.setAll(readings, r -> oneMore && keys.size() > 1 ? 2 * key[r] - previous[r] : tag(row, TIMES + r));
        if (Double.isNaN(readings[0]) && Double.isNaN(readings[1]) && Double.isNaN(readings[2])) {
            return false;
        }
        System.arraycopy(key, 0, previous, 0, previous.length);
        System.arraycopy(readings, 0, key, 0, readings.length);
        if (spelling == TimeSpelling.TIME && keys.size() > 0) {
            // The second reading of a time of day runs on past midnight.
            key[1] += DAY * Math.rint((before - key[1]) / DAY);
        }
        for (int r = 0; r < readings.length; r++) {
            ruledOut[r] = ruledOut[r] == 0 && Double.isNaN(key[r]) ? line : ruledOut[r];
        }
        differences |= (key[0] != key[1] ? 1 : 0) | (key[0] != key[2] ? 2 : 0) | (key[1] != key[2] ? 4 : 0);
        key[ZONE] = oneMore ? key[ZONE] : tag(row, OFFSET);
        key[ID] = id;
        key[LINE] = (double) line;
        keys.add(key, 0);
        return true;
    }

    /** Counts a row that had values, but no time. */
    void skipped(long line) {
        firstSkipped = skipped++ == 0 ? line : firstSkipped;
    }

    /** Call it after the last row. */
    void settle() {
        List<Integer> readings = possibleReadings();
        List<Timeline> all = readings.stream().map(this::timeline).toList();
        List<Timeline> ranked = all.stream()
                .sorted(Comparator.comparing(Clock::isDisordered).thenComparingInt(Clock::breaks))
                .toList();
        Timeline best = ranked.get(0);
        timeline = best;
        boolean ignoreGaps = meaning.ignoreGaps();
        if (!ignoreGaps
                && best.moves().keepsRepeating()
                && (best.cadence() != null || !meaning.time().isEmpty())) {
            throw keepsRepeating(best);
        }
        int reading = readings.get(all.indexOf(best));
        boolean inDoubt = ranked.size() > 1 && spelling != TimeSpelling.TIME;
        if (inDoubt) {
            judgeRival(best, ranked.get(1), reading, readings.get(all.indexOf(ranked.get(1))));
        }
        ClockColumn column = file.clock();
        if (column != null) {
            if (inDoubt && !ambiguous) {
                note("read the dates " + READINGS.get(reading) + ", as that makes them "
                        + (isDisordered(best) != isDisordered(ranked.get(1)) ? "follow each other" : "more even")
                        + "; use `withDateOrder` if that is wrong");
            }
            describe(column, best);
        }
    }

    Timeline timeline() {
        return Objects.requireNonNull(timeline);
    }

    int id(int position) {
        return (int) keys.get(timeline().row(position), ID);
    }

    /** Null if the clock never moves, or its dates can be read in two ways. */
    @Nullable
    Step step() {
        Cadence cadence = timeline().cadence();
        return cadence == null || ambiguous ? null : cadence.step();
    }

    /** The times after the one at this position, as text. */
    List<String> following(int position, int count) {
        Cadence cadence = timeline().cadence();
        if (cadence == null || ambiguous) {
            throw new IllegalArgumentException(file.file.source() + ": the clock cannot be continued, as "
                    + (ambiguous
                            ? "its dates can be read in two ways; use `withDateOrder`"
                            : "one time shows no step; give two rows or more"));
        }
        double last = timeline().time(position);
        double earlier =
                timeline().link(position) == Link.START ? last : timeline().time(position - 1);
        double offset = keys.get(timeline().row(position), ZONE);
        return Arrays.stream(cadence.following(earlier, last, count))
                .mapToObj(time -> spelling.write(time, offset))
                .toList();
    }

    private List<Integer> possibleReadings() {
        String given = meaning.dateOrder();
        boolean open = differences != 0 && spelling != TimeSpelling.TIME && spelling != TimeSpelling.MONTH;
        if (given != null && open) {
            int reading = Meaning.DATE_ORDERS.indexOf(given);
            if (ruledOut[reading] > 0) {
                throw new IllegalArgumentException(file.file.source() + ", line " + ruledOut[reading]
                        + ": the date cannot be read " + READINGS.get(reading) + "; correct it, or `withDateOrder`");
            }
            return List.of(reading);
        }
        List<Integer> readings = new ArrayList<>();
        for (int r = 0; r < ruledOut.length; r++) {
            int candidate = r;
            if (ruledOut[r] == 0
                    && readings.stream().allMatch(other -> (differences >> (other + candidate - 1) & 1) == 1)) {
                readings.add(r);
            }
        }
        if (readings.isEmpty()) {
            throw new IllegalArgumentException(file.file.source() + ": the date on line " + ruledOut[0]
                    + " cannot be read day first, and that on line " + ruledOut[1]
                    + " not month first; spell all alike");
        }
        return readings;
    }

    private Timeline timeline(int reading) {
        Timeline.Keys read = new Timeline.Keys() {
            @Override
            public int size() {
                return keys.size();
            }

            @Override
            public double time(int row) {
                return keys.get(row, reading);
            }

            @Override
            public int id(int row) {
                return (int) keys.get(row, ID);
            }
        };
        return new Timeline(
                read, meaning.ignoreGaps(), spelling.isCalendar(), keys.size() == 0 ? 0 : keys.get(0, ZONE));
    }

    /** Two readings that give the same trajectories leave only the step open. Others need a clear winner. */
    private void judgeRival(Timeline best, Timeline rival, int reading, int other) {
        if (best.isLike(rival)) {
            // Hardly anyone writes a year of two digits first.
            ambiguous = other < 2 && best.cadence() != null;
            return;
        }
        boolean better = isDisordered(best) != isDisordered(rival) || breaks(best) < breaks(rival);
        if (!better || 2L * breaks(best) >= best.size() - 1) {
            throw new IllegalArgumentException(file.file.source() + ": the dates can be read " + READINGS.get(reading)
                    + " or " + READINGS.get(other) + ", which gives two different series; use `withDateOrder("
                    + Meaning.DATE_ORDERS.get(reading) + ")` or `withDateOrder(" + Meaning.DATE_ORDERS.get(other)
                    + ")`");
        }
    }

    private static boolean isDisordered(Timeline line) {
        return line.order() == Order.SORTED || line.count(Link.RESTART) > 0;
    }

    private static int breaks(Timeline line) {
        return line.count(Link.GAP) + line.count(Link.RESTART) + line.count(Link.REPEAT);
    }

    private IllegalArgumentException keepsRepeating(Timeline line) {
        return new IllegalArgumentException(
                file.file.source() + ", line " + line(line.moves().firstTie)
                        + ": the clock repeats a time, as it does in " + line.moves().ties + " of " + line.size()
                        + " rows; "
                        + (meaning.id() == null
                                ? "if they are several trajectories, name the column that tells them apart with `withIdColumn`"
                                : "each value of `withIdColumn` must have a time only once")
                        + "\nOtherwise name a finer clock with `withTimeColumn`, or take the rows as they come with `withIgnoreGaps`.");
    }

    private void describe(ClockColumn column, Timeline line) {
        Step step = step();
        if (line.cadence() == null && line.moves().ties > 0) {
            note("the rows are taken as they come, as " + column.inWords() + " never changes");
        } else if (ambiguous) {
            note(
                    "the dates can be read day first or month first, which changes only their step; `withDateOrder` settles it");
        } else if (meaning.time().isEmpty()) {
            note("took " + column.inWords() + " for the clock"
                    + (step == null ? "" : ", with a step of " + step.inWords()) + "; `withTimeColumn` names another");
        }
        notes.timeless(file.file, skipped, firstSkipped);
        if (line.cadence() != null && line.cadence().isRagged() && !meaning.ignoreGaps()) {
            note(
                    "the clock is far from even, and all its moves within half a step of the usual one count alike; resample the series if that matters");
        }
        if (line.order() == Order.REVERSED) {
            note("the newest row comes first, so the rows are taken in reverse order");
        } else if (line.order() == Order.SORTED) {
            note("the rows are not in time order, so they are sorted by their clock");
        }
        String usual = step == null ? "its step" : "its step of " + step.inWords();
        noteBreaks(
                line, Link.GAP, "has a gap, longer than " + usual, "`withIgnoreGaps` takes the rows as evenly spaced");
        noteBreaks(
                line,
                Link.REPEAT,
                "repeats a time, or moves by less than half " + usual,
                "`withIgnoreGaps` takes the rows as evenly spaced");
        noteBreaks(line, Link.RESTART, "starts again", "if a column names the trajectories, give it to `withIdColumn`");
    }

    private void noteBreaks(Timeline line, Link link, String what, String cure) {
        int count = line.count(link);
        if (count > 0) {
            note("a new trajectory begins where the clock " + what + ": on line " + line(line.first(link))
                    + (count > 1 ? " and " + Words.count(count - 1L, "other") : "") + "; " + cure);
        }
    }

    private long line(int row) {
        return (long) keys.get(row, LINE);
    }

    private void note(String text) {
        notes.add(file.file, text);
    }

    @Override
    public void close() throws IOException {
        keys.close();
    }
}
