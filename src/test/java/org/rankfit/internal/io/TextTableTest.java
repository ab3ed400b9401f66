package org.rankfit.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.rankfit.internal.io.TableOptions.DEFAULTS;
import static org.rankfit.internal.io.Tables.assertMentions;
import static org.rankfit.internal.io.Tables.assertRefused;
import static org.rankfit.internal.io.Tables.read;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTableTest {
    private static final String ROWS = "1.5,2\n-3,4.25\n5,6\n";
    private static final double[][] VALUES = {{1.5, 2}, {-3, 4.25}, {5, 6}};
    private static final double NAN = Double.NaN;

    static Stream<Arguments> named() {
        return Stream.of(
                arguments("plain", "a,b\n" + ROWS, ""),
                arguments("CR, no last line end", "a,b\r1.5,2\r-3,4.25\r5,6", ""),
                arguments("doubled CR", "a,b\r\r\n1.5,2\r\r\n-3,4.25\r\r\n5,6\r\r\n", ""),
                arguments("German Excel", "a;b\r\n1,5;2\r\n-3;4,25\r\n5;6\r\n", ""),
                arguments("tabs and commas", "a\tb\n1,5\t2\n-3\t4,25\n5\t6\n", ""),
                arguments("quoted commas", "a,b\n\"1,5\",2\n-3,\"4,25\"\n5,6\n", ""),
                arguments("pipes", "a | b\n1.5 | 2\n-3 | 4.25\n5 | 6\n", ""),
                arguments("aligned", "  a \t  b\n 1.5   2\n-3\t4.25 \n 5  6\n", ""),
                arguments("aligned with commas", "a b\n1,5 2\n-3 4,25\n5 6\n", ""),
                arguments("declared", "sep=:\na:b\n1.5:2\n-3:4.25\n5:6\n", ""),
                arguments("all quoted", "\"a\", \"b\"\n\"1.5\", \"2\"\n\"-3\", \"4.25\"\n\"5\", \"6\"\n", ""),
                arguments("trailing delimiters", "a,b\n1.5,2,\n-3,4.25,\n5,6,\n", ""),
                arguments("empty margins", ",,,\n,a,b,\n,1.5,2,\n,-3,4.25,\n,5,6,\n,,,\n", ""),
                arguments("title", "Trial of 3 May\na,b\n" + ROWS, "title on line 1"),
                arguments("padded title", "Trial,\n,\na,b\n" + ROWS, "title"),
                arguments("settings", "Operator,Kim\nSamples,3\n\na,b\n" + ROWS, "title on line 1 to 2"),
                arguments("units", "a,b\n(m),kg\n" + ROWS, "units on line 2"),
                arguments("spelt units", "a,b\ndegC,mm/day\n" + ROWS, "units on line 2"),
                arguments("units and a ratio", "a,b\nW m-2,-\n" + ROWS, "units on line 2"),
                arguments(
                        "codes above dates",
                        "day,a,b\nTransform:,5,2\n1/1/1959,1.5,2\n2/1/1959,-3,4.25\n3/1/1959,5,6\n",
                        "line 2"),
                arguments(
                        "second table",
                        "a,b\n" + ROWS + "\nMeans by year\ny,a,b\n" + "2020,7,7\n".repeat(9),
                        "`withSkipRows(6)`"),
                arguments("second table in a sheet", "a,b\n" + ROWS + ",\nc,d\n7,7\n", "line 6, where a second table"),
                arguments(
                        "aligned second table",
                        "a b\n" + ROWS.replace(',', ' ') + "\nTable 2 has the means\nc d\n7 7\n",
                        "second table"),
                arguments(
                        "fence",
                        "Here it is, with 2 columns:\n\n```csv\na,b\n" + ROWS + "```\nAnything else, 1,2?\n",
                        "fence on line 8"),
                arguments("Markdown", "| a | b |\n|---|--:|\n| 1.5 | 2 |\n| -3 | 4.25 |\n| 5 | 6 |\n", ""),
                arguments("some units", "a,b\n,kg\n" + ROWS, "units on line 2"),
                arguments("serial dates", "Date,a,b\n45306,1.5,2\n45307,-3,4.25\n45308,5,6\n", "dates"),
                arguments("spaced labels", "run id\ta\tb\nrun 1\t1.5\t2\nrun 2\t-3\t4.25\nrun 3\t5\t6\n", "'run id'"),
                arguments("empty column", "a,,b\n" + ROWS.replace(",", ",,"), "column 2"),
                arguments("savetxt", "# a,b\n" + ROWS, ""),
                arguments("aligned savetxt", "# made today\n# a b\n" + ROWS.replace(',', ' '), ""),
                arguments("comment", "a,b\n1.5,2\n# 9,9\n-3,4.25\n5,6\n", "comments"),
                arguments("empty rows", "\na,b\n\n1.5,2\n,\n-3,4.25\n\n5,6\n,\n", "line 5"),
                arguments("footer", "a,b\n" + ROWS + "\nSource: our lab\n", "footer"),
                arguments("total", "id,a,b\np,1.5,2\nq,-3,4.25\nr,5,6\nTotal,3.5,12.25\n", "footer"),
                arguments("pandas", ",a,b\n0,1.5,2\n1,-3,4.25\n2,5,6\n", "row labels"),
                arguments("pandas twice", "Unnamed: 0,a,b\n0,1.5,2\n1,-3,4.25\n2,5,6\n", "row labels"),
                arguments("write.csv", "\"\",\"a\",\"b\"\n\"1\",1.5,2\n\"2\",-3,4.25\n\"3\",5,6\n", "row labels"),
                arguments("write.table", "\"a\" \"b\"\n\"7\" 1.5 2\n\"9\" -3 4.25\n\"4\" 5 6\n", "row labels"),
                arguments("bare write.table", "a\tb\n1\t1.5\t2\n2\t-3\t4.25\n3\t5\t6\n", "row labels"),
                arguments(
                        "dates", "t,a,b\n1.2.2024 10:00,1.5,2\n2.2.2024 10:00,-3,4.25\n3.2.2024 10:00,5,6\n", "dates"),
                arguments("compact dates", "date,a,b\n20240101,1.5,2\n20240102,-3,4.25\n20240103,5,6\n", "dates"),
                arguments("text", "a,say,b\n1.5,\"x,\n\"\"y\"\"\",2\n-3,,4.25\n5,u;v w,6\n", "'say'"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("named")
    void givesTheCleanTable(String kind, String text, String note) throws IOException {
        WholeTable table = read(text);
        assertEquals(List.of("a", "b"), table.names(), kind);
        assertArrayEquals(VALUES, table.values().toArray());
        assertEquals(note.isEmpty(), table.notes().isEmpty(), table.notes().toString());
        assertMentions(table.notes(), note);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ROWS,
                "Trial of May\n" + ROWS,
                "1,5;2\n-3;4,25\n5;6\n",
                "   1.5000000e+00   2.0000000e+00\n  -3.0000000e+00   4.2500000e+00\n   5.0000000e+00   6.0000000e+00\n",
                "   1.5e+00\t   2.0e+00\t\n  -3.0e+00\t   4.25e+00\t\n   5.0e+00\t   6.0e+00\t\n",
                "1.5,2,3 May 2024\n-3,4.25,4 May 2024\n5,6,5 May 2024\n"
            })
    void keepsTheFirstRowWithoutAHeader(String text) throws IOException {
        WholeTable table = read(text, DEFAULTS.withPrefix("x"));
        assertFalse(table.hasHeader());
        assertEquals(List.of("x1", "x2"), table.names());
        assertArrayEquals(VALUES, table.values().toArray());
    }

    static Stream<Arguments> refused() {
        return Stream.of(
                arguments("", "empty"),
                arguments("a,b\n", "no rows"),
                arguments("a,b\nx,y\nu,v\n", "no column of numbers"),
                arguments("a,b\noops,2\n3,4\n", "line 2, column 1 ('a'): 'oops'"),
                arguments("a,b\noops,bad\n3,4\n5,6\n", "line 2, column 1"),
                arguments("y\noops\n3\n4\n", "line 2, column 1"),
                arguments("1,oops\n3,4\n5,6\n", "`withHeader(true)`"),
                arguments("a,b\n1,2\n#DIV/0!,4\n", "line 3"),
                arguments("a,b\n1,2\n3,4f\n", "'4f'"),
                arguments("a,b\n1,2\na,b\n3,4\n", "repeats the header"),
                arguments("a,b\n1,2\n3,inf\n", "line 3, column 2 ('b'): the value is infinite"),
                arguments("a,b\n1,2\n3,1e999\n", "too large"),
                arguments("a,b\n1,2\nNA,4\n", "line 3, column 1 ('a'): the value is missing"),
                arguments("NA,NA\n1,2\n", "line 1, column 1"),
                arguments(",2\n1,3\n2,5\n", "line 1, column 1"),
                arguments("y\n1\n\n2\n", "line 3"),
                arguments("a,b\n1,2\n3\n5,6\n", "line 3: the row has 1 field"),
                arguments("a,b\n1,2\n3,4,5\n5,6\n7,8\n", "line 3: the row has 3 fields"),
                arguments("1,2\n3,4,5\n6,7,8\n", "line 1"),
                arguments("a,b\n1,5,2,5\n3,5,4,5\n", "2 names"),
                arguments("a,b\n1.5,2,3\n4,5,6\n", "2 names"),
                arguments("a,b\n1,2\nsecond part\n3,4\n", "line 3"),
                arguments("a,t\n1,x\n2,\"y\n3,z\n", "line 3: a quote is never closed"),
                arguments("a;b\n1,5;2,5\n3.5;4,5\n", "`withDecimal"),
                arguments("a;b\n1.234;2\n3;4\n", "1.234 or 1234"),
                arguments("a\tb\n1,234\t2\n3\t4\n", "`withDecimal"),
                arguments("0,1\n1.5,2.5\n3.5,4.5\n", "`withHeader(false)`"),
                arguments("850,852,854,856\n" + "0.1,0.2,0.3,0.4\n".repeat(3), "`withHeader(true)`"),
                arguments("id,850,852\np,0.1,0.2\nq,0.3,0.4\n", "`withHeader(true)`"),
                arguments("4000.5,3998.6,3996.7,3994.8\n" + "0.1,0.2,0.3,0.4\n".repeat(2), "`withHeader(true)`"),
                arguments("Trial,May\na,b\n1,2\n", "`withSkipRows(1)`"),
                arguments("PK\3\4rest", ".xlsx"),
                arguments("MATLAB 5.0 MAT-file", ".mat"),
                arguments("1,2\n3,\0\0\0\0", "zero bytes"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("refused")
    void refusesWithTheCause(String text, String words) {
        assertRefused(() -> read(text), words);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsByteOrderMarks(String encoding) throws IOException {
        WholeTable table = read(((char) 0xfeff + "größe,重量\n" + ROWS).getBytes(Charset.forName(encoding)));
        assertEquals(List.of("größe", "重量"), table.names());
        assertArrayEquals(VALUES, table.values().toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "windows-1252"})
    void readsUnmarkedEncodings(String encoding) throws IOException {
        WholeTable table = read(("größe,€\n" + ROWS).getBytes(Charset.forName(encoding)));
        assertEquals(List.of("größe", "€"), table.names());
    }

    @Test
    void saysWhenItGuessesACodePage() throws IOException {
        byte[] bytes = ("вес,рост\n" + ROWS).getBytes(Charset.forName("windows-1251"));
        assertMentions(read(bytes).notes(), "`withEncoding`");
        assertEquals(
                List.of("вес", "рост"),
                read(bytes, DEFAULTS.withEncoding("cp1251")).names());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-1,234.5",
                "-1 234,5",
                "-1.234,5",
                "-1'234.5",
                "−1234.5",
                "($1,234.50)",
                "-1.234,50 €",
                "-1.2345D+03",
                "-123450%",
                "'-1234.5"
            })
    void readsDecoratedNumbers(String cell) throws IOException {
        assertEquals(-1234.5, read("a;b\n" + cell + ";1\n2;3\n").values().get(0, 0));
    }

    @Test
    void oneColumnMayHaveDecimalCommas() throws IOException {
        assertArrayEquals(new double[] {1.5, 2.25, 3.5}, values("y\n1,5\n2,25\n3,5\n", DEFAULTS));
        assertArrayEquals(new double[] {1.5, 2, 3.5}, values("y\n1,5\n2\n3,5\n", DEFAULTS));
        assertArrayEquals(new double[] {1.05, -0.5}, values("1,05\n-0,5\n", DEFAULTS));
        assertArrayEquals(new double[] {1, 5, 2, 25}, values("1,5\n2,25\n", DEFAULTS));
        assertArrayEquals(new double[] {1.5, 2.25}, values("1,5\n2,25\n", DEFAULTS.withDecimal("comma")));
    }

    @Test
    void aDecimalMarkMayFirstAppearLate() throws IOException {
        String head = "a;b\n" + "1;2\n".repeat(2000);
        assertEquals(3.5, read(head + "3,5;4\n").values().get(2000, 0));
        assertRefused(() -> read(head + "3.500;4\n"), "line 2002", "`withDecimal");
    }

    @Test
    void aTitleMayBeAsWideAsTheHeader() throws IOException {
        assertEquals(List.of("y"), read("Trial of 3 May\ny\n1\n2\n").names());
        assertEquals(
                List.of("year", "day", "count"),
                read("Trial, 3 May, 2024\nyear,day,count\n1,2,3\n").names());
        assertEquals(
                List.of("a", "b", "c"),
                read("Trial, 3 May, 2024\na,b,c\n1,2,3\n").names());
    }

    @Test
    void namesMayBeNumbers() throws IOException {
        assertEquals(List.of("0", "1", "2"), read("0,1,2\n1.0,2.5,3.0\n").names());
        assertEquals(List.of("0", "1"), read(",0,1\n0,1.0,2.5\n1,2.0,3.5\n").names());
        assertEquals(List.of("850", "852"), read("\"850\",\"852\"\n1,2\n").names());
        assertEquals(List.of("7", "3"), read("day,7,3\n2024-01-01,1,2\n").names());
    }

    @Test
    void namesAreMadeDistinct() throws IOException {
        WholeTable table = read("a,a,,a_2\n1,2,3,4\n");
        assertEquals(List.of("a", "a_3", "c3", "a_2"), table.names());
        assertMentions(table.notes(), "'a_3'");
    }

    @Test
    void flagsSettleWhatIsAmbiguous() throws IOException {
        assertArrayEquals(new double[] {1234, 2}, values("a;b\n1.234;2\n", DEFAULTS.withDecimal(",")));
        assertArrayEquals(new double[] {1.234, 2}, values("a;b\n1.234;2\n", DEFAULTS.withDecimal("point")));
        assertArrayEquals(new double[] {1.5, 2.5}, values("0,1\n1.5,2.5\n", DEFAULTS.withHeader(true)));
        assertArrayEquals(new double[] {0, 1, 1.5, 2.5}, values("0,1\n1.5,2.5\n", DEFAULTS.withHeader(false)));
        assertArrayEquals(new double[] {1, 2}, values("a:b\n1:2\n", DEFAULTS.withDelimiter(":")));
        assertArrayEquals(new double[] {1, 2}, values("9,9\r\n\"\r\na,b\r\n1,2\r\n", DEFAULTS.withSkipRows(2)));
        assertRefused(() -> read("9\na,b\n1,2\n3,x\n", DEFAULTS.withSkipRows(1)), "line 4");
        assertRefused(() -> read("a,b\n1,2\n", DEFAULTS.withHeader(false)), "line 1");
        assertRefused(() -> DEFAULTS.withDelimiter("ab"), "`withDelimiter`");
        assertRefused(() -> DEFAULTS.withDecimal("ab"), "`withDecimal");
        assertRefused(() -> DEFAULTS.withEncoding("a b"), "`withEncoding`");
    }

    @Test
    void missingValuesKeepTheirRows() throws IOException {
        TableOptions drop = DEFAULTS.withDropMissing(true);
        assertArrayEquals(new double[] {1, NAN, NAN, NAN, NAN, 4, 5, 6}, values("a,b\n1,\n,\n#N/A,4\n5,6\n,\n", drop));
        assertArrayEquals(new double[] {NAN, 1, NAN, NAN, 2, NAN}, values("y\n\n1\n\n\n2\n\"\"\n\n", drop));
        assertArrayEquals(new double[] {1, 2, NAN, 3}, values("y\r\r\n1\r\r\n2\r\r\n\r\r\n3\r\r\n", drop));
    }

    @Test
    void aReadingThatOnlyAHeaderCouldSettleIsNoted() throws IOException {
        String pairs = "3,5\n7,25\n2,1\n";
        assertMentions(read(pairs).notes(), "'2,1' as two values");
        assertArrayEquals(new double[] {3, 5, 7, 25, 2, 1}, values(pairs, DEFAULTS));
        assertArrayEquals(new double[] {3.5, 7.25, 2.1}, values(pairs, DEFAULTS.withDecimal("comma")));
        assertEquals(List.of(), read(pairs, DEFAULTS.withDelimiter("comma")).notes());

        String indexed = "0,1.5\n1,2.5\n2,0.5\n3,4.5\n4,1.5\n";
        assertMentions(read(indexed).notes(), "counts the rows");
        assertEquals(List.of(), read("dose,gain\n" + indexed).notes());
        assertEquals(List.of(), read(indexed.replace("3,", "7,")).notes());
    }

    @Test
    void aTotalAmongTheRowsIsARow() throws IOException {
        assertArrayEquals(new double[] {1, 2, 3, 4}, values("k,y\nmen,1\ntotal,2\nmen,3\ntotal,4\n", DEFAULTS));
    }

    @Test
    void limitsAreStatedAndReached() throws IOException {
        String row = "7,".repeat(TableReader.MAX_COLUMNS - 1) + "8\n";
        assertEquals(TableReader.MAX_COLUMNS, read(row + row).names().size());
        assertRefused(() -> read("7," + row), "limit of " + TableReader.MAX_COLUMNS);
        String field = "x".repeat(TableReader.MAX_FIELD_LENGTH);
        assertEquals(List.of(field, "b"), read(field + ",b\n1,2\n").names());
        assertRefused(() -> read("x" + field + ",b\n1,2\n"), "limit of " + TableReader.MAX_FIELD_LENGTH);
        assertRefused(() -> read("a,b\n1,2\n3,\"" + field.repeat(5)), "line 3", "limit of");
    }

    private static double[] values(String text, TableOptions options) throws IOException {
        return read(text, options).values().values();
    }
}
