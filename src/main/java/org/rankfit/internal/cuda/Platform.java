package org.rankfit.internal.cuda;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Where the NVIDIA driver would be. Looking there takes a few milliseconds, while a failed load of JCuda takes over a
 * hundred, and most starts on a machine with no GPU would pay for it.
 *
 * @param folders where the system's loader looks for a library
 * @param loaderCache the Linux loader's list of all other libraries
 */
record Platform(String system, String architecture, List<String> folders, Path loaderCache) {
    private static final String LINUX_DRIVER = "libcuda.so.1";
    private static final String WINDOWS_DRIVER = "nvcuda.dll";

    static Platform current() {
        List<String> folders = new ArrayList<>(List.of("/usr/lib/x86_64-linux-gnu", "/usr/lib64", "/usr/lib"));
        // The JVM puts LD_LIBRARY_PATH or PATH into the property, unless the user has set it.
        for (String paths : new String[] {System.getProperty("java.library.path"), System.getenv("LD_LIBRARY_PATH")}) {
            folders.addAll(List.of(Objects.toString(paths, "").split(File.pathSeparator, -1)));
        }
        folders.add(new File(Objects.toString(System.getenv("SystemRoot"), "C:\\Windows"), "System32").getPath());
        return new Platform(
                System.getProperty("os.name", ""),
                System.getProperty("os.arch", ""),
                folders,
                Path.of("/etc/ld.so.cache"));
    }

    /** Throws where CUDA cannot possibly work. The messages avoid {@code +}, whose first use costs milliseconds. */
    void requireDriver() {
        boolean windows = system.startsWith("Windows");
        if (!(windows || system.equals("Linux")) || !(architecture.equals("amd64") || architecture.equals("x86_64"))) {
            throw new UnsupportedOperationException(
                    String.join(" ", "CUDA needs Linux or Windows on x86-64, but this is", system, "on", architecture)
                            .concat("; use the cpu backend"));
        }
        String driver = windows ? WINDOWS_DRIVER : LINUX_DRIVER;
        if (!isInstalled(driver)) {
            throw new UnsupportedOperationException("no NVIDIA driver was found ("
                    .concat(driver)
                    .concat("); install one for CUDA 12, or use the cpu backend"));
        }
    }

    private boolean isInstalled(String library) {
        for (String folder : folders) {
            if (!folder.isEmpty() && new File(folder, library).exists()) {
                return true;
            }
        }
        try (InputStream cache = new FileInputStream(loaderCache.toFile())) {
            return new String(cache.readAllBytes(), StandardCharsets.ISO_8859_1).contains(library);
        } catch (IOException e) {
            return false;
        }
    }
}
