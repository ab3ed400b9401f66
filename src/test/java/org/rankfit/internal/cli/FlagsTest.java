package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FlagsTest {
    /** Those of the JVM and of the CUDA compiler. */
    private static final Pattern OTHER_FLAGS =
            Pattern.compile("--(add-modules|enable-native-access|illegal-native-access|gpu-architecture|std=)");

    @Test
    void settingsBecomeFlags() {
        assertEquals(
                "--drop-missing, --skip-rows 3, --no-header, --header, --estimator shrinkage, --out or `$1 of mine`",
                Flags.render("`withDropMissing`, `withSkipRows(3)`, `withHeader(false)`, `withHeader(true)`,"
                        + " `Estimator.shrinkage()`, `withOutput` or `$1 of mine`"));
    }

    @Test
    void theLibraryNamesNoFlag() throws IOException {
        assertEquals(
                List.of(),
                libraryLines().stream()
                        .filter(line -> line.matches(".*\"[^\"]*--[a-z].*"))
                        .filter(line -> !OTHER_FLAGS.matcher(line).find())
                        .toList());
    }

    @Test
    void eachSettingThatTheLibraryNamesIsAFlag() throws IOException {
        Set<String> flags = Main.parser("").getSubcommands().values().stream()
                .flatMap(command -> command.getCommandSpec().optionsMap().keySet().stream())
                .collect(Collectors.toSet());
        List<String> settings = libraryLines().stream()
                .flatMap(line -> Pattern.compile("`\\w[^`\"]*`").matcher(line).results())
                .map(MatchResult::group)
                .toList();
        assertFalse(settings.isEmpty());
        assertEquals(
                List.of(),
                settings.stream()
                        .filter(setting -> !flags.contains(Flags.render(setting).split(" ", -1)[0]))
                        .toList());
    }

    /** The lines with a string, outside the command lines and Spark, whose settings have no flags. */
    private static List<String> libraryLines() throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (!file.getParent().endsWith("cli") && !file.toString().contains("spark")) {
                    lines.addAll(Files.readAllLines(file));
                }
            }
        }
        return lines.stream().filter(line -> line.contains("\"")).toList();
    }
}
