package org.rankfit.internal.data;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.data.Series.range;
import static org.rankfit.internal.data.Series.read;
import static org.rankfit.internal.data.Series.table;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.internal.io.Meaning;

/** The dates come from java.time's formatters, which the reader does not use. */
class ClockTest {
    private static final Meaning TIME = Meaning.NONE.withTime(List.of("t"));

    /** Whatever the start, the rows that are lost and the order, the trajectories are the runs of those that are left. */
    @ParameterizedTest(name = "{0} every {1}")
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            uuuu-MM-dd|1 day
            uuuu/M/d|7 day
            dd/MM/uuuu|1 day
            M/d/uuuu|1 day
            M/d/uuuu|1 month
            dd.MM.uuuu|1 quarter
            M/d/uu|1 day
            dd-MM-uu|7 day
            dd-MMM-uu|1 day
            ddMMMuuuu|1 day
            EEEE, MMMM d, uuuu|1 day
            d MMMM uuuu|1 month
            MMM uuuu|1 month
            MMM-uu|1 month
            uuuu-MM|1 month
            MM/uuuu|6 month
            uuuu'M'MM|1 month
            uuuuMM|1 month
            uuuuMMdd|1 day
            uuuuMMddHHmm|30 min
            uuuu'Q'Q|1 quarter
            'Q'Q uuuu|1 quarter
            uuuu-MM-dd|1 year
            uuuu'年'M'月'd'日'|1 day
            uuuu-MM-dd'T'HH:mm:ssXXX|1 h
            uuuu-MM-dd HH:mm:ss.SSSZ|0.25 s
            uuuu-MM-dd HH:mmXXX|1 day
            uuuuMMdd'T'HHmmssX|10 min
            EEE MMM dd HH:mm:ss zzz uuuu|1 h
            EEE, d MMM uuuu HH:mm:ss Z|15 s
            M/d/uuuu h:mm:ss a xxx|3 h
            """)
    void anySpellingAndOrderGivesTheSameTrajectories(String pattern, String every) throws IOException {
        Step step = new Step(
                Double.parseDouble(every.substring(0, every.indexOf(' '))), every.substring(every.indexOf(' ') + 1));
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
        ZoneId zone = ZoneId.of(pattern.matches(".*[XxZz].*") ? "Europe/Berlin" : "UTC");
        for (int seed = 0; seed < 6; seed++) {
            Random random = new Random(seed);
            // Summer time ends in the last week of October.
            ZonedDateTime start = LocalDate.of(
                            1996 + random.nextInt(8), 10, step.unit().matches("month|quarter") ? 1 : 24)
                    .atStartOfDay(zone);
            List<Integer> kept = new ArrayList<>(range(0, 90));
            kept.removeIf(i -> random.nextInt(8) == 0);
            List<List<Integer>> expected = runs(kept);
            if (seed % 3 == 1) {
                Collections.reverse(kept);
            } else if (seed % 3 == 2) {
                Collections.shuffle(kept, random);
            }
            String text = kept.stream()
                    .map(i -> format.format(after(start, step, i)) + "\t" + i + "\n")
                    .collect(Collectors.joining("", "date\tv\n", ""));
            Series series = read(text);
            assertEquals(expected, series.trajectories(), "seed " + seed + ": " + series.notes());
            assertEquals(step, series.step(), "seed " + seed);
        }
    }

    @Test
    void aPanelInAnyOrderHasATrajectoryForEachRunOfEachId() throws IOException {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            List<Integer> rows = new ArrayList<>(range(0, 1000));
            rows.removeIf(i -> i % 100 >= 15 || random.nextInt(10) == 0);
            List<List<Integer>> expected = runs(rows);
            if (seed % 2 == 0) {
                Collections.shuffle(rows, random);
            } else {
                Collections.reverse(rows);
            }
            String text = rows.stream()
                    .map(i -> "firm " + i / 100 + "," + (2000 + i % 100) + "," + i + "\n")
                    .collect(Collectors.joining("", "id,t,v\n", ""));
            assertEquals(
                    new HashSet<>(expected),
                    new HashSet<>(read(text, TIME.withId("id")).trajectories()));
        }
    }

    @Test
    void numbersSpellDatesUnderAFittingName() throws IOException {
        assertStep("1 day", table("Date", cells(20, i -> String.valueOf(45306 + i))));
        assertStep("1 h", table("Date", cells(200, i -> String.format(Locale.ROOT, "%.5f", 45306 + i / 24.0))));
        assertStep("1 min", table("timestamp", cells(20, i -> String.valueOf(1_700_000_000L + 60L * i))));
        assertStep("0.02 s", table("time", cells(20, i -> String.valueOf(1_700_000_000_000L + 20L * i))));
        assertNull(read(table("population", cells(20, i -> String.valueOf(1_700_000_000L + 60L * i))))
                .step());
    }

    @Test
    void aNumericClockMayJitter() throws IOException {
        Random random = new Random(1);
        Series series = read(
                table(
                        "t",
                        cells(400, i -> String.valueOf(0.1 * (i < 150 ? i : i + 1) + 0.005 * random.nextGaussian()))),
                TIME);
        assertEquals(List.of(range(0, 150), range(150, 400)), series.trajectories());
        assertEquals(new Step(0.1, ""), series.step());
    }

    @Test
    void theStepIsTheShortestUsualOneThoughMostRowsAreLost() throws IOException {
        List<String> thirdLost = cells(60, i -> String.valueOf(i + (i + 1) / 2));
        assertEquals(31, read(table("t", thirdLost), TIME).trajectories().size());
    }

    @Test
    void tradingDaysAreEvenButALostFortnightIsNot() throws IOException {
        List<String> days = LocalDate.of(2024, 1, 2)
                .datesUntil(LocalDate.of(2024, 7, 1))
                .filter(day -> day.getDayOfWeek().getValue() < 6)
                .map(LocalDate::toString)
                .filter(day -> !day.matches("2024-(03-29|04-01|05-01|06-0.|06-1[0-4])"))
                .toList();
        Series series = read(table("date", days));
        int june = days.indexOf("2024-06-17");
        assertEquals(List.of(range(0, june), range(june, days.size())), series.trajectories());
        assertEquals(new Step(1, "trading day"), series.step());
    }

    @Test
    void aClockMayComeInParts() throws IOException {
        assertStep(
                "1 h",
                table(
                        "Date\tTime",
                        cells(
                                50,
                                i -> (10 + i / 24) + "/03/2004\t" + String.format(Locale.ROOT, "%02d.00.00", i % 24))));
        assertStep(
                "10 min",
                table("time", cells(200, i -> String.format(Locale.ROOT, "%02d:%d0", (20 + i / 6) % 24, i % 6))));
        Meaning months = Meaning.NONE.withTime(List.of("year", "month"));
        assertEquals(
                new Step(1, "month"),
                read(table("year\tmonth", cells(30, i -> (1990 + i / 12) + "\t" + (1 + i % 12))), months)
                        .step());
        Meaning quarters = Meaning.NONE.withTime(List.of("year", "quarter"));
        assertEquals(
                new Step(1, "quarter"),
                read(table("year\tquarter", cells(30, i -> (1990 + i / 4) + ".0\t" + (1 + i % 4))), quarters)
                        .step());
    }

    @Test
    void aClockThatStartsAgainBeginsATrajectory() throws IOException {
        Random random = new Random(2);
        Series runs = read(table("t", cells(60, i -> String.valueOf(i % 20 + 0.01 * random.nextGaussian()))), TIME);
        assertEquals(List.of(range(0, 20), range(20, 40), range(40, 60)), runs.trajectories());
        assertTrue(runs.notes().contains("starts again: on line 22 and 1 other"), runs.notes());
        // Without an offset, an hour comes twice when summer time ends.
        List<String> local =
                cells(60, i -> String.format(Locale.ROOT, "2024-10-27 %02d:%d0", i < 18 ? i / 6 : i / 6 - 1, i % 6));
        assertEquals(
                List.of(range(0, 18), range(18, 60)), read(table("time", local)).trajectories());
    }

    @Test
    void aClockThatKeepsRepeatingIsRefused() throws IOException {
        String text = table("t", cells(20, i -> String.valueOf(i / 2)));
        assertRefused(() -> read(text, TIME), "line 3", "withIdColumn");
        assertEquals(
                List.of(range(0, 20)), read(text, TIME.withIgnoreGaps(true)).trajectories());
        assertEquals(
                List.of(range(0, 20)),
                read(table("saved", cells(20, i -> "2024-01-15"))).trajectories());
    }

    @Test
    void dayAgainstMonthIsSettledByTheWholeColumn() throws IOException {
        List<String> late = cells(
                13 * 24 * 6, i -> String.format(Locale.ROOT, "%02d/01/2024 %02d:%d0", 1 + i / 144, i / 6 % 24, i % 6));
        assertStep("10 min", table("when", late));

        Series either = read(table("date", cells(9, i -> "1/" + (i + 1) + "/2024")));
        assertEquals(List.of(range(0, 9)), either.trajectories());
        assertNull(either.step());

        String open = table("date", List.of("02/01/2024", "01/02/2024", "03/01/2024", "01/03/2024", "01/01/2024"));
        assertRefused(() -> read(open), "withDateOrder(dmy)", "withDateOrder(mdy)");
        assertEquals(
                List.of(4, 0, 2),
                read(open, Meaning.NONE.withDateOrder("dmy")).trajectories().get(0));
        assertRefused(() -> read(table("date", List.of("13/01/2024", "01/14/2024", "15/01/2024"))), "line 3", "line 2");
    }

    @Test
    void aRowWithoutATimeIsNoSample() throws IOException {
        List<String> cells = new ArrayList<>(cells(20, i -> "2024-03-" + (10 + i)));
        cells.set(0, "Transform:");
        cells.set(7, "");
        cells.set(19, "Mean");
        Series series = read(table("date", cells));
        assertEquals(List.of(range(1, 7), range(8, 19)), series.trajectories());
        List.of("line 2,", "line 9", "line 21")
                .forEach(line -> assertTrue(series.notes().contains(line), series.notes()));
    }

    @Test
    void aSeriesThatOutgrowsMemoryIsReadBackwards() throws IOException {
        int rows = 200_000;
        List<Integer> expected = new ArrayList<>(range(0, rows));
        Collections.reverse(expected);
        assertEquals(
                List.of(expected),
                read(table("t", cells(rows, i -> String.valueOf(-i))), TIME).trajectories());
    }

    private static ZonedDateTime after(ZonedDateTime start, Step step, int count) {
        long units = Math.round(step.size() * count);
        return switch (step.unit()) {
            case "year" -> start.plusYears(units);
            case "quarter" -> start.plusMonths(3 * units);
            case "month" -> start.plusMonths(units);
            case "day" -> start.plusDays(units);
            case "h" -> start.plusHours(units);
            case "min" -> start.plusMinutes(units);
            default -> start.plus(Duration.ofMillis(Math.round(1000 * step.size() * count)));
        };
    }

    private static List<List<Integer>> runs(List<Integer> rising) {
        List<List<Integer>> runs = new ArrayList<>();
        for (int i = 0; i < rising.size(); i++) {
            if (i == 0 || rising.get(i) != rising.get(i - 1) + 1) {
                runs.add(new ArrayList<>());
            }
            runs.get(runs.size() - 1).add(rising.get(i));
        }
        return runs;
    }

    private static List<String> cells(int count, IntFunction<String> cell) {
        return IntStream.range(0, count).mapToObj(cell).toList();
    }

    /** Requires one trajectory of all rows, with this step. */
    private static void assertStep(String step, String text) throws IOException {
        Series series = read(text);
        assertEquals(List.of(range(0, (int) text.lines().count() - 1)), series.trajectories(), series.notes());
        assertEquals(step, series.step() == null ? null : series.step().inWords());
    }

    private static void assertRefused(Executable reading, String... words) {
        String message = String.valueOf(
                assertThrows(IllegalArgumentException.class, reading).getMessage());
        List.of(words).forEach(word -> assertTrue(message.contains(word), message));
    }
}
