package org.rankfit.internal.io;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A table's path, which may end in the name of a sheet or variable: FILE:NAME, or FILE#NAME, as Windows allows no colon.
 *
 * @param member null if the path names none
 */
public record TablePath(Path file, @Nullable String member) {
    /** A file that exists under the whole name comes first. */
    public static TablePath of(Path path) {
        String text = path.toString();
        for (int at = Files.exists(path) ? 0 : text.length() - 1; at > 0; at--) {
            if (text.charAt(at) == ':' || text.charAt(at) == '#') {
                Path file = path.getFileSystem().getPath(text.substring(0, at));
                if (Files.exists(file) && !Files.isDirectory(file)) {
                    return new TablePath(file, text.substring(at + 1));
                }
            }
        }
        return new TablePath(path, null);
    }
}
