package org.rankfit.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.AtomicFile;
import org.rankfit.internal.io.TablePath;
import org.rankfit.internal.plot.ChartFiles;

/** Refuses, before the work, an output that cannot be written or would replace an input or another output. */
final class OutputPaths {
    private final List<Path> inputs;
    private final Map<Path, String> claimed = new LinkedHashMap<>();

    OutputPaths(List<Path> inputs) {
        this.inputs = inputs;
    }

    /** Checks the value of an option, if it was given. */
    OutputPaths claim(String option, @Nullable Path path) throws IOException {
        if (path == null) {
            return this;
        }
        if (path.toString().equals("-")) {
            throw new IllegalArgumentException(option + " needs a file name; '-' stands only for standard input");
        }
        Path target = AtomicFile.requireWritable(path);
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            return this;
        }
        for (Path input : inputs) {
            // A shell's "< file" is an input too.
            Path source = input.toString().equals("-")
                    ? Path.of("/dev/stdin")
                    : TablePath.of(input).file();
            if (Files.exists(target) && Files.exists(source) && Files.isSameFile(source, target)) {
                throw new IllegalArgumentException(
                        option + " " + path + " would overwrite an input of this command; choose another name");
            }
        }
        Path folder = target.resolveSibling("").toRealPath();
        String other = claimed.put(folder.resolve(target.getFileName()), option);
        if (other != null) {
            throw new IllegalArgumentException(other + " and " + option + " both name " + path + "; give each its own");
        }
        return this;
    }

    OutputPaths claimPlot(String option, @Nullable Path path) throws IOException {
        if (path != null) {
            ChartFiles.requireWritable(path);
        }
        return claim(option, path);
    }
}
