package org.rankfit.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.io.Tables.assertMentions;
import static org.rankfit.internal.io.Tables.assertRefused;
import static org.rankfit.internal.io.Tables.read;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.rankfit.internal.base.Dense;

class TablePropertiesTest {
    @Property(tries = 600, seed = "1")
    void whatWeWriteReadsBack(@ForAll("names") List<String> names, @ForAll long seed) throws IOException {
        Random random = new Random(seed);
        int rows = 1 + random.nextInt(4);
        double[] values = random.longs()
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .limit((long) rows * names.size())
                .toArray();
        StringWriter text = new StringWriter();
        TableWriter.write(text, names, new Dense(rows, names.size(), values));
        WholeTable table = read(text.toString());
        assertEquals(names, table.names());
        assertArrayEquals(values, table.values().values());
    }

    @Provide
    Arbitrary<List<String>> names() {
        Arbitrary<String> awkward =
                Arbitraries.of("NA", "inf", "0", "1", "-1.5", "1,5", "sep=;", "# a", "'=a", "2024-01-01");
        Arbitrary<String> any = Arbitraries.strings()
                .withChars("ab1é=+-@'\",;|# \t\n.")
                .ofMinLength(1)
                .ofMaxLength(6);
        return Arbitraries.oneOf(awkward, any)
                .filter(name -> name.equals(name.strip()))
                .list()
                .uniqueElements()
                .ofMinSize(1)
                .ofMaxSize(4);
    }

    @Property(tries = 1000, seed = "2")
    void anyMixOfHabitsGivesTheSameNumbers(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        Dense values = randomValues(random, 2 + random.nextInt(6), 2 + random.nextInt(4));
        String text = save(values, random);
        assertArrayEquals(values.toArray(), read(text).values().toArray(), text);
    }

    @Property(tries = 300, seed = "3")
    void aStrayWordIsAlwaysLocated(
            @ForAll @IntRange(max = 4) int row, @ForAll @IntRange(min = 1, max = 4) int columns, @ForAll long seed) {
        Random random = new Random(seed);
        int column = random.nextInt(columns);
        StringBuilder text =
                new StringBuilder(String.join(",", List.of("a", "b", "c", "d").subList(0, columns)));
        for (int k = 0; k < 5 * columns; k++) {
            text.append(k % columns == 0 ? "\n" : ",")
                    .append(k == row * columns + column ? "oops" : random.nextGaussian());
        }
        assertRefused(() -> read(text.toString()), "line " + (row + 2) + ", column " + (column + 1), "'oops'");
    }

    @Property(tries = 300, seed = "4")
    void readsTheGroupingOfTheJdksLocales(@ForAll int cents, @ForAll("locales") String tag) throws IOException {
        BigDecimal value = BigDecimal.valueOf(cents, 2);
        DecimalFormat format =
                new DecimalFormat("#,##0.00", DecimalFormatSymbols.getInstance(Locale.forLanguageTag(tag)));
        assertEquals(
                Double.parseDouble(value.toString()),
                read("a\tb\n" + format.format(value) + "\t1\n").values().get(0, 0));
    }

    @Provide
    Arbitrary<String> locales() {
        return Arbitraries.of("en-US", "de-DE", "de-CH", "fr-FR", "sv-SE", "ru-RU");
    }

    @Property(tries = 1000, seed = "5")
    void anyTextIsReadOrRefusedByName(@ForAll("scraps") List<String> scraps) throws IOException {
        WholeTable table;
        try {
            table = read(String.join("", scraps));
        } catch (IllegalArgumentException refused) {
            assertMentions(refused.getMessage(), ".dat");
            return;
        }
        assertTrue(table.values().isFinite() && table.values().columns() > 0);
    }

    @Provide
    Arbitrary<List<String>> scraps() {
        return Arbitraries.of(
                        "1", "0", "25", ",", ",", ";", "\t", " ", "\n", "\n", "\r", ".", "\"", "a", "NA", "#", "-", "e",
                        "%", "(", ")", "'", "1,2\n")
                .list()
                .ofMaxSize(25);
    }

    private static Dense randomValues(Random random, int rows, int columns) {
        return new Dense(
                rows,
                columns,
                random.ints((long) rows * columns, -99_999, 99_999)
                        .mapToDouble(k -> k / 100.0)
                        .toArray());
    }

    private static String save(Dense values, Random random) {
        String delimiter = List.of(",", ";", "\t", "|", "  ", ", ").get(random.nextInt(6));
        boolean commas = !delimiter.contains(",") && random.nextBoolean();
        boolean header = random.nextBoolean();
        String quote = random.nextInt(4) == 0 ? "\"" : "";
        String label = List.of("", "", "2024-03-1", "item").get(random.nextInt(4));
        List<String> lines = new ArrayList<>(random.nextBoolean() ? List.of("Run 7, by Kim; final", "") : List.of());
        for (int i = header ? -1 : 0; i < values.rows(); i++) {
            List<String> cells = new ArrayList<>(label.isEmpty() ? List.of() : List.of(i < 0 ? "id" : label + i));
            for (int j = 0; j < values.columns(); j++) {
                String cell = i < 0 ? "v" + j : Double.toString(values.get(i, j));
                cells.add(quote + (commas ? cell.replace('.', ',') : cell) + quote);
            }
            lines.add(String.join(delimiter, cells));
        }
        return String.join(List.of("\n", "\r\n", "\r").get(random.nextInt(3)), lines) + "\n".repeat(random.nextInt(3));
    }
}
