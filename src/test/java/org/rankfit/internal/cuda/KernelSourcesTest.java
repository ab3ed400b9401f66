package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;

/** What the Java and the C++ sources must agree on. */
class KernelSourcesTest {
    @Test
    void enumsHaveOneOrderOnBothSides() throws IOException {
        assertEquals(names(Unary.values()), constants(KernelCompiler.source("formula.cuh"), "Unary"));
        assertEquals(names(Binary.values()), constants(KernelCompiler.source("formula.cuh"), "Binary"));
        assertEquals(names(Formula.Step.values()), constants(KernelCompiler.source("formula.cuh"), "Step"));
        assertEquals(names(Tridiagonal.Source.values()), constants(KernelCompiler.source("tridiagonal.cu"), "Source"));
        assertEquals(names(Distribution.values()), constants(KernelCompiler.source("random.cu"), "Distribution"));
        assertEquals(names(Reduction.values()), constants(KernelCompiler.source("reduce.cu"), "Reduction"));
        assertEquals(
                names(StandIn.values(), "KNOBS"),
                constants(Files.readString(Path.of("src/test/cuda/standin.h")), "Knob"));
    }

    @Test
    void everyKernelInTheFolderIsKnown() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("kernels"))) {
            Stream<String> found = files.map(file -> file.getFileName().toString())
                    .flatMap(file -> matches("\nKERNEL (\\w+)", KernelCompiler.source(file))
                            .map(name -> file + " " + name));
            assertEquals(
                    Stream.of(Kernel.values())
                            .map(kernel -> kernel.file() + " " + kernel.symbol())
                            .sorted()
                            .toList(),
                    found.sorted().toList());
        }
    }

    private static List<String> names(Enum<?>[] constants, String... more) {
        List<String> names =
                new ArrayList<>(Stream.of(constants).map(Enum::name).toList());
        names.addAll(List.of(more));
        return names;
    }

    private static List<String> constants(String source, String name) {
        return matches("enum (?:class )?" + name + " \\{([^}]*)", source.replaceAll("//.*", ""))
                .flatMap(body -> matches("([^,\\s]+)", body))
                .toList();
    }

    private static Stream<String> matches(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1));
    }
}
