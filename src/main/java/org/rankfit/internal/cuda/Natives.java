package org.rankfit.internal.cuda;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Libraries;
import org.rankfit.internal.base.NativeJars;

/** Loads JCuda's native libraries, once for the process. */
final class Natives {
    private static final String TEMPORARY_FOLDER = "java.io.tmpdir";
    private static final List<String> BINDINGS = List.of(
            "jcuda.driver.JCudaDriver", "jcuda.nvrtc.JNvrtc", "jcuda.jcublas.JCublas2", "jcuda.jcusolver.JCusolverDn");
    private static final List<String> LIBRARIES =
            List.of("JCudaDriver", "JCudaRuntime", "JNvrtc", "JCublas2", "JCusolver");
    private static final String VERSION = "12.6.0";
    private static final Pattern MISSING = Pattern.compile("(lib[\\w.+-]+): cannot open shared object file");

    private static boolean tried;
    private static @Nullable String failure;

    private Natives() {}

    /** Throws {@link UnsupportedOperationException}, with the same reason each time, if a library is missing. */
    static synchronized void load() {
        if (!tried) {
            tried = true;
            try {
                loadFromPrivateFolder();
            } catch (LinkageError | ClassNotFoundException e) {
                failure = NativeJars.deniedAccess(e, "jcuda").orElseGet(() -> explain(e.toString()));
            } catch (IOException e) {
                failure = "JCuda cannot be unpacked (" + e + "); set java.io.tmpdir to a writable folder";
            }
        }
        if (failure != null) {
            throw new UnsupportedOperationException(failure);
        }
    }

    /**
     * JCuda unpacks to a fixed name in the temporary folder and runs whatever file has that name, which on a shared node
     * may be half written or another user's. The property is its only setting, so it names a private folder meanwhile.
     */
    private static void loadFromPrivateFolder() throws IOException, ClassNotFoundException {
        File folder = Files.createTempDirectory("rankfit-jcuda").toFile();
        // The folder stays until exit, as another thread may read the property before it is restored.
        folder.deleteOnExit();
        String shared = System.setProperty(TEMPORARY_FOLDER, folder.getPath());
        try {
            if (ModuleLayer.boot().findModule("jcuda").isPresent()) {
                unpack(folder);
            }
            for (String binding : BINDINGS) {
                Libraries.link(binding);
                Class.forName(binding);
            }
        } finally {
            System.setProperty(TEMPORARY_FOLDER, shared);
            for (File file : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
                if (file.getName().matches("(lib)?J(Cu|Nvrtc).*") && !file.delete()) {
                    file.deleteOnExit();
                }
            }
        }
    }

    /** As a module, JCuda looks for its libraries only in its own jar, and they are in others. */
    private static void unpack(File folder) throws IOException {
        for (String library : LIBRARIES) {
            String name = System.mapLibraryName(library + "-" + VERSION + "-" + NativeJars.platform());
            URL inside = NativeJars.find("lib/" + name);
            if (inside != null) {
                try (InputStream in = inside.openStream()) {
                    Files.copy(in, folder.toPath().resolve(name));
                }
            }
        }
    }

    /** Finds the cause in JCuda's report, which holds two stack traces. */
    static String explain(String report) {
        Matcher missing = MISSING.matcher(report);
        if (missing.find()) {
            return missing.group(1) + " was not found; install the CUDA 12 libraries (11 and 13 do not serve)"
                    + " and put their folder on LD_LIBRARY_PATH";
        }
        if (report.contains("failed to map segment")) {
            return "JCuda cannot run from the temporary folder; set java.io.tmpdir to one that is not mounted noexec";
        }
        String cause = report.lines()
                .filter(line -> line.startsWith("java."))
                .reduce((first, second) -> second)
                .orElse("no reason given");
        return "JCuda did not load (" + cause + "); it needs its own jars, and CUDA 12's cuBLAS, cuSOLVER and NVRTC"
                + " on the library path";
    }
}
