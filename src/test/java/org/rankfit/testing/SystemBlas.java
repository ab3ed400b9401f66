package org.rankfit.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The OpenBLAS of Debian and Ubuntu, which Spark's guide tells users to install. */
public final class SystemBlas {
    public static final Path FILE = Path.of("/usr/lib/x86_64-linux-gnu/openblas-pthread/libblas.so.3");

    private SystemBlas() {}

    /** Skips the test without it, except in CI. */
    public static void require() {
        assumeTrue(Files.exists(FILE) || System.getenv("CI") != null, "it needs the package libopenblas0-pthread");
    }
}
