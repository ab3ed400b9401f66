package org.rankfit.internal.cpu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.Callback;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.testing.Jvm;
import org.rankfit.testing.SystemBlas;

/** Our OpenBLAS inside a process that is somebody else's. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class OpenBlasTest {
    @ParameterizedTest
    @ValueSource(strings = {"ours first", "theirs first"})
    void oursAndTheSystemsKeepApart(String order) throws Exception {
        SystemBlas.require();
        new Jvm().withVariable("OPENBLAS_NUM_THREADS", "2").run(Both.class, order);
    }

    static final class Both {
        private Both() {}

        public static void main(String[] order) {
            if (order[0].equals("ours first")) {
                OpenBlas.get();
            }
            // JNA loads it globally, as Spark's netlib does.
            NativeLibrary theirs = NativeLibrary.getInstance(SystemBlas.FILE.toString());
            theirs.getFunction("openblas_set_num_threads").invokeVoid(new Object[] {2});
            requireRightProduct();
            double[] x = {1, 2, 3};
            assertEquals(14, theirs.getFunction("cblas_ddot").invokeDouble(new Object[] {3, x, 1, x, 1}));
            assertEquals(2, theirs.getFunction("openblas_get_num_threads").invokeInt(new Object[0]));
            assertTrue(Blas.openblas_get_config().startsWith("OpenBLAS 0.3.23"), Blas.openblas_get_config());
        }
    }

    /** A thread of the library that never returns would make its destructor wait for ever. */
    @Test
    void anExitDoesNotWaitForAThreadedCall() throws Exception {
        new Jvm().run(ExitInCall.class);
    }

    static final class ExitInCall {
        private ExitInCall() {}

        public interface Job extends Callback {
            void invoke(Pointer unused);
        }

        public static void main(String[] none) throws Exception {
            OpenBlas blas = OpenBlas.get();
            NativeLibrary library = BlasFiles.open();
            CountDownLatch inside = new CountDownLatch(2);
            Job endless = unused -> {
                inside.countDown();
                new Semaphore(0).acquireUninterruptibly();
            };
            Object[] onTwoThreads = {2, endless, null, 0};
            new Thread(() -> blas.run(
                            2, () -> library.getFunction("gotoblas_pthread").invokeInt(onTwoThreads) == 0))
                    .start();
            inside.await();
            System.exit(0);
        }
    }

    @Test
    void aProcessorThatWasTakenForAPentiumGetsItsKernels() throws Exception {
        String flags = Files.readString(Path.of("/proc/cpuinfo"));
        assumeTrue(flags.contains(" avx2"), "this processor has no AVX2");
        assertEquals(
                "Prescott " + (flags.contains(" avx512vl") ? "SkylakeX" : "Haswell"),
                new Jvm().withVariable("OPENBLAS_CORETYPE", "Prescott").run(Corrected.class));
    }

    static final class Corrected {
        private Corrected() {}

        public static void main(String[] none) throws IOException {
            OpenBlas.get();
            System.out.print(Blas.openblas_get_corename() + " ");
            BlasCore.correct(BlasFiles.open());
            requireRightProduct();
            System.out.print(Blas.openblas_get_corename());
        }
    }

    @Test
    void aCacheThatIsCutShortIsWrittenAgainAndOneThatCannotBeWrittenIsNotNeeded(@TempDir Path folder) throws Exception {
        new Jvm().withVariable("XDG_CACHE_HOME", folder.toString()).run(Product.class);
        Path library;
        try (Stream<Path> files = Files.walk(folder)) {
            library = files.filter(file -> file.endsWith("libopenblas.so.0"))
                    .findFirst()
                    .orElseThrow();
        }
        Files.write(library, Arrays.copyOf(Files.readAllBytes(library), 1 << 20));
        new Jvm().withVariable("XDG_CACHE_HOME", folder.toString()).run(Product.class);

        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        new Jvm()
                .withVariable("XDG_CACHE_HOME", library.toString())
                .with("-Djava.io.tmpdir=" + temporary)
                .run(Product.class);
        assertArrayEquals(new String[0], temporary.toFile().list());
    }

    static final class Product {
        private Product() {}

        public static void main(String[] none) {
            requireRightProduct();
        }
    }

    @Test
    void noMoreCallersEnterThanTheLibraryIsBuiltFor() throws InterruptedException {
        OpenBlas blas = OpenBlas.get();
        Semaphore entered = new Semaphore(0);
        Semaphore leave = new Semaphore(0);
        List<Thread> callers = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            callers.add(new Thread(() -> blas.run(1, () -> {
                entered.release();
                leave.acquireUninterruptibly();
                return true;
            })));
            callers.get(i).start();
        }
        while (!callers.stream().allMatch(caller -> caller.getState() == Thread.State.WAITING)) {
            Thread.sleep(10);
        }
        int together = entered.availablePermits();
        leave.release(callers.size());
        entered.acquire(callers.size());
        assertTrue(Blas.openblas_get_config().endsWith("MAX_THREADS=" + together), together + " callers");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "/lib64/libm.so.6: version `GLIBC_2.34' not found (required by x) | needs glibc 2.34",
                "/home/a/libopenblas.so.0: failed to map segment from shared object | -Djna.tmpdir=",
                "Failed to create temporary file for /com/sun/jna/x: No space left on device | No space left",
                "libz.so.1: cannot open shared object file: No such file or directory | needs libz.so.1"
            })
    void aFailureNamesItsCauseAndCure(String report, String expected) {
        String told = BlasFailures.explain(new UnsatisfiedLinkError("Unable to load library 'x':\n" + report));
        assertTrue(told.contains(expected), told);
    }

    @Test
    void deniedNativeAccessNamesTheFlag() {
        String told = BlasFailures.explain(new ExceptionInInitializerError(new IllegalCallerException("denied")));
        assertTrue(told.endsWith("--enable-native-access=ALL-UNNAMED"), told);
    }

    /** With a[i][j] = i + 1, every entry of AᵀA is the sum of the first n squares. It spans several blocks. */
    private static void requireRightProduct() {
        int n = 600;
        double[] values = new double[n * n];
        Arrays.setAll(values, index -> Math.floorDiv(index, n) + 1);
        try (BlasCalls calls = new BlasCalls(2)) {
            calls.run(Math.pow(n, 4), scratch -> {
                NativeArray a = scratch.copyOf(values, n * n);
                NativeArray c = scratch.doubles(values.length);
                Blas.cblas_dgemm(
                        Blas.CblasRowMajor, Blas.CblasTrans, Blas.CblasNoTrans, n, n, n, 1, a, n, a, n, 0, c, n);
                c.get(values, 0, n * n);
                return true;
            });
        }
        assertTrue(Arrays.stream(values).allMatch(value -> value == n * (n + 1.0) * (2 * n + 1) / 6));
    }
}
