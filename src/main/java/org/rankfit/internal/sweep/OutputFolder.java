package org.rankfit.internal.sweep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes the folder that a sweep writes to. */
public final class OutputFolder {
    private OutputFolder() {}

    /** Creates it and its parents. A place where that cannot work is bad input, not I/O trouble. */
    public static void create(Path folder) throws IOException {
        Path existing = folder.toAbsolutePath();
        for (Path parent = existing.getParent();
                parent != null && !Files.exists(existing);
                parent = parent.getParent()) {
            existing = parent;
        }
        if (!Files.isDirectory(existing)) {
            throw new IllegalArgumentException("`withOutput` must name a folder, but " + existing + " is a file");
        }
        if (!Files.isWritable(existing)) {
            throw new IllegalArgumentException("`withOutput`: no permission to write in " + existing);
        }
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
    }
}
