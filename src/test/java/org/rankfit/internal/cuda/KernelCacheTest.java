package org.rankfit.internal.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class KernelCacheTest {
    @TempDir
    Path home;

    private final AtomicInteger compilations = new AtomicInteger();

    private void assertServes(String inputs) {
        byte[] image = inputs.repeat(10_000).getBytes(UTF_8);
        assertArrayEquals(image, new KernelCache(home.resolve("kernels")).get(inputs, () -> {
                    compilations.incrementAndGet();
                    return image;
                }));
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(home.resolve("kernels"))) {
            return files.toList();
        }
    }

    @Test
    void compilesEachInputOnceIntoAPrivateFolder() throws IOException {
        Stream.of("a", "b", "a", "b").forEach(this::assertServes);
        assertEquals(2, compilations.get());
        assertEquals(
                "rwx------", PosixFilePermissions.toString(Files.getPosixFilePermissions(home.resolve("kernels"))));
    }

    @Test
    void replacesADamagedFile() throws IOException {
        assertServes("a");
        for (int length : new int[] {0, 31, 5000}) {
            Files.write(files().get(0), new byte[length]);
            assertServes("a");
            assertServes("a");
        }
        assertEquals(4, compilations.get());
    }

    @Test
    void passesOverAFolderThatOthersCanWrite() throws IOException {
        assertServes("a");
        Files.setPosixFilePermissions(home.resolve("kernels"), PosixFilePermissions.fromString("rwxrwxrwx"));
        assertServes("a");
        assertServes("b");
        assertEquals(3, compilations.get());
        assertEquals(1, files().size());
    }

    @Test
    void worksWithoutAFolder() throws IOException {
        Files.writeString(home.resolve("kernels"), "a file");
        assertServes("a");
    }

    @Test
    void jobsThatStartTogetherLeaveOneWholeFile() throws IOException {
        CompletableFuture.allOf(Stream.generate(() ->
                                CompletableFuture.runAsync(() -> assertServes("a"), task -> new Thread(task).start()))
                        .limit(16)
                        .toArray(CompletableFuture[]::new))
                .join();
        assertEquals(1, files().size());
        compilations.set(0);
        assertServes("a");
        assertEquals(0, compilations.get());
    }
}
