package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.io.ForeignFiles.row;
import static org.rankfit.internal.io.ForeignFiles.workbook;
import static org.rankfit.internal.io.TableOptions.DEFAULTS;
import static org.rankfit.internal.io.Tables.assertMentions;
import static org.rankfit.internal.io.Tables.assertRefused;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rankfit.internal.base.Dense;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

class ForeignFilesTest {
    @TempDir
    Path folder;

    enum Format {
        XLSX,
        PARQUET,
        MAT,
        NPZ
    }

    @ParameterizedTest
    @EnumSource
    void randomTablesComeBackBitForBit(Format format) throws IOException {
        Random random = new Random(1);
        for (int trial = 0; trial < 15; trial++) {
            Dense table = randomTable(random);
            Path file = save(format, table, trial);
            if (trial % 4 == 3) {
                Files.write(file, Tables.gzip(Files.readAllBytes(file)));
            }
            Dense read = WholeTable.read(file, DEFAULTS).values();
            assertEquals(table.columns(), read.columns());
            assertArrayEquals(table.values(), read.values(), "trial " + trial);
        }
    }

    /** A change outside the values, as in a time stamp or a name, may pass. */
    @ParameterizedTest
    @EnumSource
    void aDamagedFileIsRefusedByNameOrReadRight(Format format) throws IOException {
        Random random = new Random(2);
        Dense table = randomTable(random);
        Path file = save(format, table, 1);
        byte[] whole = Files.readAllBytes(file);
        int refused = 0;
        for (int trial = 0; trial < 60; trial++) {
            int at = 20 + random.nextInt(whole.length - 20);
            byte[] bytes = Arrays.copyOf(whole, trial % 3 == 0 ? at : whole.length);
            bytes[at - 1] ^= 4;
            try {
                assertArrayEquals(
                        table.values(),
                        WholeTable.read(Files.write(file, bytes), DEFAULTS)
                                .values()
                                .values(),
                        "byte " + at);
            } catch (IllegalArgumentException e) {
                assertMentions(e.getMessage(), file.toString());
                refused++;
            }
        }
        assertTrue(refused >= 20, "each truncated file is refused");
    }

    @Test
    void aSheetIsReadAsItsExport() throws IOException {
        Path file = write(workbook(row(1, "Trial, May")
                + row(3, "day", "at", "lasted", "age", "ok", "sum")
                + row(
                        4,
                        styled(1, 45306),
                        styled(2, 45306.75),
                        styled(3, 1.5),
                        styled(4, 7),
                        "<c t='b'><v>1</v></c>",
                        "<c><f>1+2</f><v>3</v></c>")
                + row(5, "say \"hi\"\nthere", "<c/>", "<c t='e'><v>#DIV/0!</v></c>", "<c><f>A1</f><v/></c>")));
        assertEquals("""
                "Trial, May",,,,,
                ,,,,,
                day,at,lasted,age,ok,sum
                2024-01-15,2024-01-15T18:00:00,129600,7,TRUE,3
                "say ""hi"" there",,#DIV/0!,=A1,,
                """, text(file));
    }

    @Test
    void sheetsAreChosenByName() throws IOException {
        Path file = write(workbook(row(1, "a") + row(2, 1.234) + row(3, 2), row(1, "b") + row(2, 3) + row(3, "4,5")));
        WholeTable first = WholeTable.read(file, DEFAULTS.withDecimal("comma"));
        assertArrayEquals(new double[] {1.234, 2}, first.values().values());
        assertMentions(first.notes(), "first sheet", "'S2'", "`withSheet`");
        assertArrayEquals(
                new double[] {3, 4.5},
                WholeTable.read(file, DEFAULTS.withSheet("s2").withDecimal("comma"))
                        .values()
                        .values());
        assertEquals("b\n3\n\"4,5\"\n", text(Path.of(file + ":S2")));
        assertRefused(() -> WholeTable.read(file, DEFAULTS.withSheet("S3")), "no sheet 'S3'", "'S1', 'S2'");
    }

    @Test
    void anErrorInASheetThatNobodyChoseNamesItAndTheOthers() throws IOException {
        String table = row(1, "b") + row(2, 3) + row(3, 4);
        Path cover = write(workbook(row(1, "Pond survey") + row(2, "Counts are per net"), table));
        assertRefused(() -> WholeTable.read(cover, DEFAULTS), ":S1: found no column", "first sheet", "'S1', 'S2'");
        Path empty = write(workbook("", table));
        assertRefused(() -> WholeTable.read(empty, DEFAULTS), "sheet is empty", "FILE:NAME", "'S1', 'S2'");
    }

    @Test
    void parquetKeepsTheMeaningOfItsTypes() throws IOException {
        Path file = ForeignFiles.parquet(
                folder.resolve("types"),
                CompressionCodecName.SNAPPY,
                "optional int32 day (DATE); optional int64 at (TIMESTAMP(MILLIS,true)); optional int96 old;"
                        + " optional int32 price (DECIMAL(9,2)); optional float f; optional boolean ok;"
                        + " optional binary site (STRING); repeated double list; optional int64 __index_level_0__;",
                List.of(
                        row -> row.append("day", 19737)
                                .append("at", 86_400_500L)
                                .append("old", new NanoTime(2_440_589, 3_600_000_000_000L))
                                .append("price", -1250)
                                .append("f", 0.5f)
                                .append("ok", false)
                                .append("site", "a,b")
                                .append("list", 1.0)
                                .append("__index_level_0__", 7L),
                        row -> {}));
        assertEquals("""
                day,at,old,price,f,ok,site,Unnamed: 0
                2024-01-15,1970-01-02T00:00:00.500Z,1970-01-02T01:00:00Z,-12.50,0.5,FALSE,"a,b",7
                NA,NA,NA,NA,NA,NA,NA,NA
                """, text(file));
    }

    @Test
    void variablesAreChosenByName() throws IOException {
        Path mat = ForeignFiles.mat(
                folder.resolve("a.mat"),
                1,
                Map.of(
                        "X",
                        Mat5.newScalar(1),
                        "Y",
                        Mat5.newScalar(2),
                        "Z",
                        Mat5.newComplex(1, 1),
                        "s",
                        Mat5.newString("hi")));
        Path npz = write(ForeignFiles.zip(Map.of("X.npy", npy(scalar(1)), "Y.npy", npy(scalar(2)))));
        Path octave = Files.writeString(folder.resolve("a.txt"), """
                # Created by Octave 7.3.0
                # name: X
                # type: matrix
                # rows: 1
                # columns: 1
                 1


                # name: Y
                # type: scalar
                2
                """);
        for (Path file : List.of(mat, npz, octave)) {
            assertEquals(
                    1, WholeTable.read(Path.of(file + ":X"), DEFAULTS).values().get(0, 0));
            assertEquals(
                    2, WholeTable.read(Path.of(file + "#Y"), DEFAULTS).values().get(0, 0));
            assertRefused(() -> WholeTable.read(file, DEFAULTS), "'X'", "'Y'", "FILE:");
            assertRefused(() -> WholeTable.read(Path.of(file + ":W"), DEFAULTS), "no variable 'W'");
        }
        assertRefused(() -> WholeTable.read(Path.of(mat + ":Z"), DEFAULTS), "'Z' is complex");
        assertRefused(() -> WholeTable.read(Path.of(mat + ":s"), DEFAULTS), "'s'", "plain real matrix");
        assertRefused(() -> text(Path.of(write("a\n1\n".getBytes(UTF_8)) + ":X")), "no sheets or variables");
    }

    @Test
    void aZippedTableAndAWorkbookInsideAJarOpen() throws IOException {
        Path zip = write(ForeignFiles.zip(Map.of("t.csv", "a\n1\n".getBytes(UTF_8), "__MACOSX/._t.csv", new byte[3])));
        assertEquals("a\n1\n", text(zip));
        try (FileSystem jar = FileSystems.newFileSystem(zip)) {
            assertEquals("a\n2\n", text(Files.write(jar.getPath("t.xlsx"), workbook(row(1, "a") + row(2, 2)))));
        }
    }

    @Test
    void whatUnpacksPastTheLimitsIsRefused() throws IOException {
        assertRefused(() -> text(write(workbook(row(1, "a".repeat(20_000_000))))), "limit of 200 times");
        Path mat = ForeignFiles.mat(folder.resolve("a.mat"), 0, Map.of("X", Mat5.newScalar(1)));
        byte[] bytes = Files.readAllBytes(mat);
        ByteBuffer.wrap(bytes)
                .order(ByteOrder.nativeOrder())
                .putInt(160, 1 << 20)
                .putInt(164, 1 << 20);
        assertRefused(() -> text(Files.write(mat, bytes)), "'X'", "limit", "-Xmx");
    }

    private static String styled(int style, double value) {
        return "<c s='" + style + "'><v>" + value + "</v></c>";
    }

    private static Dense scalar(double value) {
        return new Dense(1, 1, new double[] {value});
    }

    private static Dense randomTable(Random random) {
        Dense table = new Dense(5 + random.nextInt(30), 1 + random.nextInt(6));
        Arrays.setAll(table.values(), i -> random.nextGaussian() * Math.pow(10, random.nextInt(-30, 30)));
        return table;
    }

    /** The trial chooses how the file is packed. */
    private Path save(Format format, Dense table, int trial) throws IOException {
        List<String> names =
                IntStream.range(0, table.columns()).mapToObj(j -> "v" + j).toList();
        return switch (format) {
            case NPZ -> write(ForeignFiles.zip(Map.of("X.npy", npy(table))));
            case XLSX -> {
                StringBuilder rows = new StringBuilder(row(1, names.toArray()));
                for (int i = 0; i < table.rows(); i++) {
                    rows.append(row(i + 2, Arrays.stream(table.row(i)).boxed().toArray()));
                }
                yield write(workbook(rows.toString()));
            }
            case MAT -> {
                Matrix matrix = Mat5.newMatrix(table.rows(), table.columns());
                for (int k = 0; k < table.values().length; k++) {
                    matrix.setDouble(k / table.columns(), k % table.columns(), table.values()[k]);
                }
                yield ForeignFiles.mat(folder.resolve("table"), trial % 2, Map.of("X", matrix));
            }
            case PARQUET -> {
                List<Consumer<Group>> rows = new ArrayList<>();
                for (double[] values : table.toArray()) {
                    rows.add(row -> IntStream.range(0, values.length).forEach(j -> row.add(j, values[j])));
                }
                String codec = List.of("UNCOMPRESSED", "SNAPPY", "GZIP", "ZSTD", "LZ4_RAW")
                        .get(trial % 5);
                String fields = "required double " + String.join("; required double ", names) + ";";
                yield ForeignFiles.parquet(folder.resolve("table"), CompressionCodecName.valueOf(codec), fields, rows);
            }
        };
    }

    private static byte[] npy(Dense table) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        NpyArray.matrix(table).writeTo(bytes);
        return bytes.toByteArray();
    }

    private Path write(byte[] bytes) throws IOException {
        return Files.write(Files.createTempFile(folder, "table", ""), bytes);
    }

    private static String text(Path path) throws IOException {
        try (Source source = Unpacked.open(path, DEFAULTS, new ArrayList<>()).source()) {
            return new String(source.readAllBytes(), UTF_8);
        }
    }
}
