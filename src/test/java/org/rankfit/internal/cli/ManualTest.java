package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.cli.Manual.blocks;
import static org.rankfit.internal.cli.Manual.excerpts;
import static org.rankfit.internal.cli.Manual.read;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.internal.cli.Manual.Excerpt;
import org.rankfit.sweep.SweepSpec;

/** The README and docs/ say only what works. */
class ManualTest {
    private static final String PROGRAM = """
            import java.nio.file.*; import java.util.*;
            import org.rankfit.*; import org.rankfit.device.*; import org.rankfit.io.*;
            import org.rankfit.sweep.*; import org.rankfit.theory.*;
            public class Example { public static void main(String[] args) throws Exception {
            BODY
            } }
            """;

    @TestFactory
    Stream<DynamicTest> javaExamplesCompileAndRun(@TempDir Path root) {
        return blocks("java").stream()
                .map(block -> DynamicTest.dynamicTest(
                        block.page() + ": " + block.text().lines().findFirst().orElseThrow(),
                        () -> compileAndRun(block.text(), Files.createTempDirectory(root, "example"))));
    }

    @Test
    void commandLinesParse() {
        List<String> lines = blocks("sh").stream()
                .flatMap(block -> block.text().replace("\\\n", " ").lines())
                .flatMap(line -> Pattern.compile("(?:^|[ /])rankfit ([a-z][^#|>]*)")
                        .matcher(line)
                        .results())
                .map(match -> match.group(1).strip())
                .toList();
        assertFalse(lines.isEmpty());
        for (String line : lines) {
            String[] words = line.split("\\s+", -1);
            assertTrue(Main.parser(words[0]).parseArgs(words).hasSubcommand(), line);
        }
    }

    @Test
    void specsAreValid() throws IOException {
        List<Excerpt> specs = blocks("json").stream()
                .filter(block -> block.text().contains("\"scenario\""))
                .toList();
        assertFalse(specs.isEmpty());
        for (Excerpt spec : specs) {
            assertFalse(
                    SweepSpec.fromJson(spec.text()).cells().isEmpty(),
                    spec.page().toString());
        }
    }

    @Test
    void linksLeadToPagesAndHeadings() {
        for (Excerpt link : excerpts("\\]\\((?!https:)([^)\\s]+)\\)")) {
            String[] parts = link.text().split("#", -1);
            Path target = parts[0].isEmpty() ? link.page() : link.page().resolveSibling(parts[0]);
            assertTrue(Files.exists(target), link.toString());
            assertTrue(parts.length == 1 || anchors(target).contains(parts[1]), link.toString());
        }
    }

    private static void compileAndRun(String body, Path folder) throws IOException, InterruptedException {
        Path source = Files.writeString(folder.resolve("Example.java"), PROGRAM.replace("BODY", body));
        String classPath = System.getProperty("java.class.path") + File.pathSeparator + folder;
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int compiled = ToolProvider.getSystemJavaCompiler()
                .run(null, errors, errors, "-proc:none", "-encoding", "UTF-8", "-cp", classPath, source.toString());
        assertEquals(0, compiled, errors.toString(StandardCharsets.UTF_8));
        Path output = folder.resolve("printed");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(java, "-cp", classPath, "Example")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertTrue(process.waitFor(5, TimeUnit.MINUTES));
            assertEquals(0, process.exitValue(), new String(Files.readAllBytes(output), StandardCharsets.UTF_8));
        } finally {
            process.destroyForcibly();
        }
    }

    private static List<String> anchors(Path page) {
        return read(page)
                .lines()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("^#+ |[^\\p{L}\\p{N} -]", "")
                        .replace(' ', '-'))
                .toList();
    }
}
