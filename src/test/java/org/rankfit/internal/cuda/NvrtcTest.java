package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The kernels under NVIDIA's own compilers, which need no GPU. */
@Tag("nvrtc")
@EnabledIfSystemProperty(named = "rankfit.test.nvrtc", matches = "true", disabledReason = "needs `mvn -Pnvrtc verify`")
class NvrtcTest {
    static Stream<String> files() {
        return Stream.of(Kernel.values()).map(Kernel::file).distinct();
    }

    static Stream<Arguments> filesAndCapabilities() {
        return files().flatMap(file -> Stream.of(70, 80, 90).map(capability -> Arguments.of(file, capability)));
    }

    private static List<Kernel> kernelsOf(String file) {
        return Stream.of(Kernel.values())
                .filter(kernel -> kernel.file().equals(file))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("filesAndCapabilities")
    void compilesToMachineCode(String file, int capability) {
        String image = new String(KernelCompiler.compile(file, capability), StandardCharsets.ISO_8859_1);
        assertTrue(image.startsWith("\177ELF"));
        kernelsOf(file)
                .forEach(kernel -> assertTrue(image.contains(".text." + kernel.symbol() + "\0"), kernel.symbol()));
    }

    @ParameterizedTest
    @MethodSource("files")
    void compilesToPtxForADeviceNewerThanTheCompiler(String file) {
        String image = new String(KernelCompiler.compile(file, 990), StandardCharsets.UTF_8);
        assertTrue(image.contains(".target sm_120") && image.endsWith("\0"));
    }

    @ParameterizedTest
    @MethodSource("filesAndCapabilities")
    void spillsNoRegisters(String file, int capability, @TempDir Path folder) throws Exception {
        String ptx = new String(KernelCompiler.compile(file, List.of("compute_" + capability)), StandardCharsets.UTF_8);
        Files.writeString(folder.resolve("kernels.ptx"), ptx.replace("\0", ""));
        // CUDA 13 has dropped sm_70, and sm_75 is the nearest that it has.
        int target = ptxas(folder, "--help").contains("'sm_" + capability + "'") ? capability : 75;
        String report = ptxas(folder, "--verbose", "--gpu-name=sm_" + target, "kernels.ptx");
        List<String> spills = Pattern.compile("\\d+ bytes spill stores, \\d+ bytes spill loads")
                .matcher(report)
                .results()
                .map(MatchResult::group)
                .toList();
        assertTrue(spills.size() >= kernelsOf(file).size(), report);
        assertEquals(Collections.nCopies(spills.size(), "0 bytes spill stores, 0 bytes spill loads"), spills, report);
    }

    private static String ptxas(Path folder, String... arguments) throws IOException, InterruptedException {
        Process process;
        try {
            process = new ProcessBuilder(Stream.concat(Stream.of("ptxas"), Stream.of(arguments))
                            .toList())
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            return abort("ptxas is not installed");
        }
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), output);
        return output;
    }
}
