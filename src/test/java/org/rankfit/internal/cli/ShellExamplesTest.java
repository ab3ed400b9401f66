package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.Matrix;
import org.rankfit.internal.cli.Manual.Excerpt;
import org.rankfit.io.Table;

/** Each page's commands run in order in a folder of their own, and print what a block of text after them shows. */
class ShellExamplesTest {
    private final Random random = new Random(1);

    @TestFactory
    Stream<DynamicTest> commandsRun(@TempDir Path root) {
        return Manual.excerpts("(?ms)^```((?:sh|text)\\n.*?)^```").stream()
                .collect(Collectors.groupingBy(Excerpt::page, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .filter(page -> page.getValue().stream()
                        .anyMatch(block -> !commands(block).isEmpty()))
                .map(page -> DynamicTest.dynamicTest(
                        page.getKey().toString(), () -> run(page.getValue(), Files.createTempDirectory(root, "page"))));
    }

    private void run(List<Excerpt> blocks, Path folder) throws IOException, InterruptedException {
        Files.createSymbolicLink(folder.resolve("examples"), Path.of("examples").toAbsolutePath());
        writeReadersFiles(folder);
        String printed = "";
        for (Excerpt block : blocks) {
            if (block.text().startsWith("text")) {
                for (String line : block.text().lines().skip(1).toList()) {
                    assertTrue(printed.contains(line), "no '" + line + "' in:\n" + printed);
                }
            }
            printed = "";
            for (String command : commands(block)) {
                printed += output(command, folder);
            }
        }
    }

    private static List<String> commands(Excerpt block) {
        return block.text().startsWith("sh")
                ? block.text()
                        .replace("\\\n", " ")
                        .lines()
                        .filter(line -> line.matches("(bin/)?rankfit .*"))
                        .map(line -> line.replaceAll("^\\S+ | #.*", "").strip())
                        .toList()
                : List.of();
    }

    private static String output(String command, Path folder) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@" + Path.of("src/dist/jvm.options").toAbsolutePath(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        words.addAll(List.of(command.split("\\s+", -1)));
        Path printed = folder.resolve("printed");
        Process process = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(printed.toFile())
                .start();
        try {
            assertTrue(process.waitFor(10, TimeUnit.MINUTES), command);
            assertEquals(0, process.exitValue(), command + "\n" + Files.readString(printed));
            return Files.readString(printed);
        } finally {
            process.destroyForcibly();
        }
    }

    /** The files that examples expect the reader to have. */
    private void writeReadersFiles(Path folder) throws IOException {
        write(folder, "rates.csv", "Date,USD,JPY", i -> LocalDate.of(2024, 6, 1).minusDays(i) + numbers(2));
        write(folder, "firms.csv", "firm,year,sales,staff", i -> "f" + i / 12 + "," + (2000 + i % 12) + numbers(2));
        write(folder, "air.csv", "gas,heat,damp", i -> (i % 10 == 0 ? -200 : random.nextDouble()) + numbers(2));
        write(folder, "costs.csv", "smoker,region,age,cost", i -> (i % 2 == 0) + ",r" + i % 3 + numbers(2));
        write(folder, "scans.csv", "sample,fat,a,b", i -> "s" + i / 3 + numbers(3));
        wide("point").write(folder.resolve("snapshots.npy"));
        wide("locus").write(folder.resolve("genotypes.csv"));
        wide("gene").write(folder.resolve("expression.csv"));
    }

    private static void write(Path folder, String name, String header, IntFunction<String> row) throws IOException {
        Files.write(
                folder.resolve(name),
                Stream.concat(Stream.of(header), IntStream.range(0, 60).mapToObj(row))
                        .toList());
    }

    private String numbers(int count) {
        return random.doubles(count).mapToObj(value -> "," + value).collect(Collectors.joining());
    }

    /** A travelling wave in noise. */
    private Table wide(String prefix) {
        double[] values = IntStream.range(0, 30 * 400)
                .mapToDouble(
                        i -> Math.cos(0.05 * (i % 400) - 0.3 * Math.floorDiv(i, 400)) + 0.01 * random.nextGaussian())
                .toArray();
        return Table.of(IntStream.range(0, 400).mapToObj(j -> prefix + j).toList(), Matrix.ofRowMajor(30, 400, values));
    }
}
