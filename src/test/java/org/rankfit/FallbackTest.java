package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.device.Backend;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepResult;
import org.rankfit.sweep.SweepSpec;
import org.rankfit.testing.Jvm;

/** A slower path or a missing safeguard is taken with a warning, and never in silence. */
class FallbackTest {
    private static final String LOG_ALL = """
            handlers=java.util.logging.ConsoleHandler
            java.util.logging.ConsoleHandler.level=FINE
            java.util.logging.SimpleFormatter.format=logged: %5$s%n
            org.rankfit.level=FINE
            """;

    private static final String NO_LOCKS = """
            #include <dlfcn.h>
            #include <errno.h>
            #include <fcntl.h>
            static int refuse(int file, int command, void *argument) {
                if (command == F_SETLK || command == F_SETLKW) { errno = ENOSYS; return -1; }
                return ((int (*)(int, int, void *)) dlsym(RTLD_NEXT, "fcntl"))(file, command, argument);
            }
            extern "C" int refuseLocks(int f, int c, void *a) __asm__("fcntl");
            extern "C" int refuseLocks(int f, int c, void *a) { return refuse(f, c, a); }
            extern "C" int refuseLocks64(int f, int c, void *a) __asm__("fcntl64");
            extern "C" int refuseLocks64(int f, int c, void *a) { return refuse(f, c, a); }
            """;

    @TempDir
    Path folder;

    @Test
    void withoutOpenBlasTheResultsAndTheLogGiveTheCause() throws Exception {
        String cause = "auto fell back to the ejml backend, which is many times slower than cpu: no jar holds OpenBLAS";
        List<String> lines = run(logging().withoutJars("openblas"), 10);
        String sentence = "This ran slowly: " + cause;
        assertStarts(
                List.of("logged: " + cause, "logged: " + cause, "backend: ejml", "sweep: " + cause, sentence, sentence),
                lines);
    }

    @Test
    void onlyALargeSweepMissesItsSimdKernelsAndTheLogIsQuietByDefault() throws Exception {
        assertStarts(List.of("backend: cpu"), run(logging(), 10));
        assertStarts(List.of("backend: cpu", "sweep: no SIMD kernels"), run(new Jvm(), 1600));
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void withoutFileLocksCpuLoadsAndASweepGoesOn() throws Exception {
        assumeTrue(Files.exists(Path.of("/usr/bin/g++")), "it needs g++");
        Path source = Files.writeString(folder.resolve("locks.cpp"), NO_LOCKS);
        String shim = folder.resolve("locks.so").toString();
        Process compiler = new ProcessBuilder("/usr/bin/g++", "-shared", "-fPIC", "-o", shim, source.toString(), "-ldl")
                .inheritIO()
                .start();
        assertEquals(0, compiler.waitFor());
        Jvm jvm = new Jvm().withVariable("LD_PRELOAD", shim).withVariable("XDG_CACHE_HOME", folder.toString());
        assertStarts(List.of("backend: cpu", "sweep: the file system of " + folder), run(jvm, 10));
        assertTrue(Files.readString(folder.resolve("out-10/run.json")).contains("has no locks"));
    }

    private Jvm logging() throws IOException {
        return new Jvm().with("-Djava.util.logging.config.file=" + Files.writeString(folder.resolve("log"), LOG_ALL));
    }

    private List<String> run(Jvm jvm, int trials) throws Exception {
        return jvm.withoutJars("jcuda")
                .run(Program.class, folder.resolve("out-" + trials).toString(), Integer.toString(trials))
                .lines()
                .toList();
    }

    private static void assertStarts(List<String> starts, List<String> lines) {
        assertEquals(starts.size(), lines.size(), lines.toString());
        for (int i = 0; i < lines.size(); i++) {
            assertTrue(lines.get(i).startsWith(starts.get(i)), lines.toString());
        }
    }

    static final class Program {
        private Program() {}

        public static void main(String[] arguments) throws IOException {
            SweepSpec spec = SweepSpec.fromJson("""
                    {"scenario": "regression", "dx": 80, "n": 200, "rank": 1, "sigma": 1, "decay": 1,
                     "estimators": "lse", "trials": %s}""".formatted(arguments[1]));
            try (Backend backend = Backend.auto()) {
                SweepResult result =
                        Sweep.of(spec).withOutput(Path.of(arguments[0])).run(backend);
                System.out.println("backend: " + backend.name());
                result.warnings().forEach(warning -> System.out.println("sweep: " + warning));
                Matrix x = Matrix.ofRowMajor(8, 1, new double[] {1, 2, 3, 4, 5, 6, 7, 8});
                Matrix y = Matrix.ofRowMajor(8, 1, new double[] {2, 4, 7, 8, 9, 12, 15, 16});
                Regression regression = Regression.using(Estimator.leastSquares());
                Stream.concat(
                                regression.fit(backend, x, y).warnings().stream(),
                                regression.compare(backend, x, y, 2).warnings().stream())
                        .filter(warning -> warning.contains("slow"))
                        .forEach(System.out::println);
            }
        }
    }
}
