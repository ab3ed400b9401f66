package org.rankfit.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Runs a class of the tests in a process of its own. */
public final class Jvm {
    private final ProcessBuilder builder = new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--enable-native-access=ALL-UNNAMED",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1");
    private String classPath = System.getProperty("java.class.path");

    public Jvm with(String... options) {
        builder.command().addAll(List.of(options));
        return this;
    }

    public Jvm withVariable(String name, String value) {
        builder.environment().put(name, value);
        return this;
    }

    public Jvm withoutJars(String part) {
        classPath = Arrays.stream(classPath.split(File.pathSeparator, -1))
                .filter(entry -> !entry.contains(part))
                .collect(Collectors.joining(File.pathSeparator));
        return this;
    }

    /** Returns all that it printed, and fails unless it ends with status 0. */
    public String run(Class<?> main, String... arguments) throws IOException, InterruptedException {
        with("-cp", classPath, main.getName()).with(arguments);
        Path log = Files.createTempFile("rankfit-test", ".log");
        Process process =
                builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        try {
            boolean ended = process.waitFor(3, TimeUnit.MINUTES);
            String output = Files.readString(log);
            assertTrue(ended, "the process hung: " + output);
            assertEquals(0, process.exitValue(), output);
            return output;
        } finally {
            process.destroyForcibly();
            Files.delete(log);
        }
    }
}
