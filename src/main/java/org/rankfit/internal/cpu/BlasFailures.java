package org.rankfit.internal.cpu;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rankfit.internal.base.NativeJars;

/** Says why OpenBLAS did not load, and what to do about it. */
final class BlasFailures {
    private static final Pattern NEWER_GLIBC = Pattern.compile("GLIBC_([\\d.]+)' not found");
    private static final Pattern MISSING = Pattern.compile("(?m)^(lib[\\w.+-]+): cannot open shared object file");
    private static final String OTHER_FOLDER =
            "start Java with -Djna.tmpdir=FOLDER, for a folder of yours that has room and allows execution";

    private BlasFailures() {}

    static String explain(Throwable failure) {
        return NativeJars.deniedAccess(failure, "com.sun.jna").orElseGet(() -> fromReport(failure));
    }

    private static String fromReport(Throwable failure) {
        String report = failure.getMessage() == null && failure.getCause() != null
                ? failure.getCause().toString()
                : failure.toString();
        Matcher glibc = NEWER_GLIBC.matcher(report);
        if (glibc.find()) {
            return "this OpenBLAS needs glibc " + glibc.group(1) + ", which is newer than the system's; use version"
                    + " 0.3.23-1.5.9 of org.bytedeco:openblas, which runs on glibc 2.28";
        }
        if (report.contains("failed to map segment")) {
            return "OpenBLAS cannot run from the folder that it is unpacked to, which is mounted noexec; "
                    + OTHER_FOLDER;
        }
        Matcher missing = MISSING.matcher(report);
        if (missing.find()) {
            return "OpenBLAS needs " + missing.group(1) + ", which was not found; install the package that has it";
        }
        String firstLines = String.join(" ", report.lines().limit(2).toList());
        if (failure instanceof IOException || report.contains("Failed to create temporary file")) {
            return "OpenBLAS cannot be unpacked (" + firstLines + "); " + OTHER_FOLDER;
        }
        if (report.contains("NoClassDefFoundError: com/sun/jna")) {
            return "JNA, which calls OpenBLAS, is missing; add net.java.dev.jna:jna to the class path";
        }
        return "OpenBLAS did not load on " + NativeJars.platform() + ": " + firstLines;
    }
}
