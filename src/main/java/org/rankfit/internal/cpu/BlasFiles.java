package org.rankfit.internal.cpu;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rankfit.internal.base.NativeJars;

/**
 * Unpacks OpenBLAS from its jar and opens it, unseen by the rest of the process. A file enters the cache by a rename,
 * so that processes can share the cache without locks.
 */
final class BlasFiles {
    /** Raise it with any change to {@link Elf}, so that older copies in the cache are passed over. */
    private static final int REVISION = 1;

    private static final String NAME =
            Platform.isWindows() ? "libopenblas.dll" : Platform.isMac() ? "libopenblas.0.dylib" : "libopenblas.so.0";

    /** Each before those that need it. A jar holds some of them. Linux always has its own libgcc_s. */
    private static final List<String> FORTRAN_RUNTIME = Platform.isMac()
            ? List.of("libgcc_s.1.1.dylib", "libquadmath.0.dylib", "libgfortran.5.dylib")
            : List.of("libquadmath.so.0", "libgfortran.so.4", "libgfortran.so.5");

    /** JNA's own choice would make the symbols global. The flags are RTLD_LAZY and RTLD_LOCAL. */
    private static final Map<String, ?> LOCAL =
            Platform.isWindows() ? Map.of() : Map.of(Library.OPTION_OPEN_FLAGS, Platform.isMac() ? 1 | 4 : 1);

    /** JNA closes a library that nothing refers to. */
    private static final List<NativeLibrary> OPEN = new ArrayList<>();

    /** In the order of loading, by name. */
    private final Map<String, URL> files = new LinkedHashMap<>();

    private final URL openBlas;

    private BlasFiles() {
        String folder = "org/bytedeco/openblas/" + NativeJars.platform() + "/";
        URL found = NativeJars.find(folder + NAME);
        if (found == null) {
            throw new UnsupportedOperationException("no jar holds OpenBLAS for " + NativeJars.platform()
                    + "; add org.bytedeco:openblas with that classifier, which exists for Linux and macOS on x86_64"
                    + " and arm64, and for Windows on x86_64");
        }
        openBlas = found;
        for (String runtime : FORTRAN_RUNTIME) {
            URL url = NativeJars.find(folder + runtime);
            if (url != null) {
                files.put(runtime, url);
            }
        }
        files.put(NAME, openBlas);
    }

    /** From the cache, or from a temporary folder if the cache cannot be written or run. */
    static NativeLibrary open() throws IOException {
        BlasFiles jar = new BlasFiles();
        Path cache = cache();
        // A user without a home has "?" for one.
        if (!cache.isAbsolute()) {
            return jar.openFromTemporaryFolder();
        }
        try {
            return jar.openFrom(Files.createDirectories(cache.resolve(jar.fingerprint())));
        } catch (IOException | UnsatisfiedLinkError e) {
            return jar.openFromTemporaryFolder();
        }
    }

    private static Path cache() {
        String chosen = System.getProperty("jna.tmpdir", System.getenv("XDG_CACHE_HOME"));
        Path caches = chosen == null || chosen.isBlank()
                ? Path.of(System.getProperty("user.home"), ".cache")
                : Path.of(chosen).toAbsolutePath();
        return caches.resolve("rankfit");
    }

    private String fingerprint() throws IOException {
        URLConnection source = openBlas.openConnection();
        long checksum =
                source instanceof JarURLConnection jar ? jar.getJarEntry().getCrc() : source.getLastModified();
        return "openblas-" + NativeJars.platform() + "-" + Long.toHexString(checksum) + "-" + REVISION;
    }

    private NativeLibrary openFromTemporaryFolder() throws IOException {
        Path folder = Files.createTempDirectory("rankfit-openblas");
        try {
            return openFrom(folder);
        } finally {
            // Windows cannot delete a library that is open.
            files.keySet().forEach(name -> folder.resolve(name).toFile().delete());
            folder.toFile().delete();
        }
    }

    private NativeLibrary openFrom(Path folder) throws IOException {
        for (Map.Entry<String, URL> file : files.entrySet()) {
            Path copy = folder.resolve(file.getKey());
            if (!Files.isRegularFile(copy)
                    || Files.size(copy) != file.getValue().openConnection().getContentLengthLong()) {
                unpack(file.getValue(), copy);
            }
        }
        // Only on Linux do the libraries not find each other, as their files keep the old names.
        for (String name : Platform.isLinux() ? files.keySet() : List.of(NAME)) {
            OPEN.add(NativeLibrary.getInstance(
                    folder.resolve(name).toAbsolutePath().toString(), LOCAL));
        }
        return OPEN.get(OPEN.size() - 1);
    }

    private void unpack(URL source, Path copy) throws IOException {
        Path partial = Files.createTempFile(copy.getParent(), "partial", "");
        try (InputStream in = source.openStream()) {
            Files.copy(in, partial, StandardCopyOption.REPLACE_EXISTING);
            try (FileChannel image = FileChannel.open(partial, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                if (Platform.isLinux()) {
                    Elf.makePrivate(image, files.keySet());
                }
                image.force(false);
            }
            Files.move(partial, copy, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
