package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reasons that are found before the driver runs. */
class PlatformTest {
    @TempDir
    Path folder;

    private Platform platform(String system, String architecture) {
        return new Platform(system, architecture, List.of("", folder.toString()), folder.resolve("cache"));
    }

    @ParameterizedTest
    @CsvSource({
        "Mac OS X, x86_64, this is Mac OS X on x86_64",
        "Linux, aarch64, this is Linux on aarch64",
        "Linux, amd64, no NVIDIA driver was found (libcuda.so.1)",
        "Windows 11, amd64, no NVIDIA driver was found (nvcuda.dll)"
    })
    void saysWhatIsMissing(String system, String architecture, String reason) {
        String message = assertThrows(
                        UnsupportedOperationException.class, platform(system, architecture)::requireDriver)
                .getMessage();
        assertTrue(message.contains(reason), message);
    }

    @Test
    void findsTheDriverInAFolderOrInTheLoadersCache() throws IOException {
        Files.createFile(folder.resolve("nvcuda.dll"));
        assertDoesNotThrow(platform("Windows 11", "amd64")::requireDriver);
        Files.writeString(folder.resolve("cache"), "libc.so.6\0/usr/lib/wsl/lib/libcuda.so.1\0");
        assertDoesNotThrow(platform("Linux", "amd64")::requireDriver);
    }

    @ParameterizedTest
    @CsvSource({
        "'/t/libJCublas2.so: libcublas.so.12: cannot open shared object file: No such file', libcublas.so.12 was not found",
        "/t/libJCudaDriver.so: failed to map segment from shared object, noexec",
        "JCublas2.dll: Cannot find dependent libraries, Cannot find dependent libraries"
    })
    void findsTheCauseInJCudasReport(String cause, String reason) {
        String message = Natives.explain("java.lang.UnsatisfiedLinkError: Error while loading native library\n"
                + "java.lang.UnsatisfiedLinkError: no JCublas2 in java.library.path\n\tat a.b(C.java:1)\n"
                + "java.lang.UnsatisfiedLinkError: " + cause + "\n\tat a.b(C.java:2)\n");
        assertTrue(message.contains(reason) && message.lines().count() == 1, message);
    }
}
