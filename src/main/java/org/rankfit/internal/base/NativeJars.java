package org.rankfit.internal.base;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds native libraries in the jars of our dependencies, and says why one did not load. */
public final class NativeJars {
    private NativeJars() {}

    /** Such as linux-x86_64, as Maven's classifiers have it. */
    public static String platform() {
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT).replace(" ", "");
        String processor =
                System.getProperty("os.arch").replace("amd64", "x86_64").replace("aarch64", "arm64");
        return (system.startsWith("windows") ? "windows" : system) + "-" + processor;
    }

    /** On the class path, or in any jar on the module path: no module can require the jar of just one platform. */
    public static @Nullable URL find(String resource) {
        URL found = NativeJars.class.getClassLoader().getResource(resource);
        String modulePath = System.getProperty("jdk.module.path");
        if (found != null || modulePath == null) {
            return found;
        }
        Path[] entries = Arrays.stream(modulePath.split(File.pathSeparator))
                .map(Path::of)
                .toArray(Path[]::new);
        for (ModuleReference module : ModuleFinder.of(entries).findAll()) {
            try (ModuleReader reader = module.open()) {
                Optional<URI> inside = reader.find(resource);
                if (inside.isPresent()) {
                    return inside.get().toURL();
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return null;
    }

    /** The cause and the cure if {@code failure} is the JVM's refusal to let a binding load native code. */
    public static Optional<String> deniedAccess(Throwable failure, String bindingModule) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof IllegalCallerException) {
                boolean named = ModuleLayer.boot().findModule(bindingModule).isPresent();
                return Optional.of("this JVM denies native access; start Java with --enable-native-access="
                        + (named ? bindingModule : "ALL-UNNAMED"));
            }
        }
        return Optional.empty();
    }
}
