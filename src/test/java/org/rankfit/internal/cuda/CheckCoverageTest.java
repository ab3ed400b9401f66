package org.rankfit.internal.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rankfit.internal.cli.Run;

/** {@code backends --check} must reach all that the backend can ask of a device. */
class CheckCoverageTest extends OnStandIns {
    /** The compiler's calls are left out: they touch no device, and the cache spares them. */
    private static final Pattern CALL = Pattern.compile("\\b(?:JCudaDriver|JCublas2|JCusolverDn)\\s*\\.(\\w+)\\(");

    private static final List<String> VARIANTS = List.of(
            "gesvd SS", "gesvd SN", "gesvd NS", "gesvd NN", "gesvdjBatched V", "gesvdjBatched N", "syevd V", "syevd N");

    @Test
    void itReachesEveryCallAndKernel() throws IOException {
        Set<String> missing = new TreeSet<>(VARIANTS);
        Stream.of(Kernel.values()).map(Kernel::symbol).forEach(missing::add);
        try (Stream<Path> files = Files.list(Path.of("src/main/java/org/rankfit/internal/cuda"))) {
            for (Path file : files.toList()) {
                CALL.matcher(Files.readString(file)).results().forEach(call -> missing.add(call.group(1)));
            }
        }
        assertTrue(
                missing.containsAll(List.of("cuLaunchKernel", "cublasDsyrk", "cusolverDnDgeqrf")), missing.toString());
        // The most shared memory of any device, so the hardest case for the kernels that work without it.
        StandIn.CAPABILITY.set(90);
        StandIn.DEVICES.set(1);
        StandIn.traceOf(() -> Run.of("backends", "--check").output())
                .forEach(name -> missing.remove(name.replace("_v2", "")));
        assertEquals(Set.of(), missing);
    }
}
