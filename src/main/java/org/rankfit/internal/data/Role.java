package org.rankfit.internal.data;

import java.nio.file.Path;
import java.util.List;

/**
 * The columns that play one role.
 *
 * @param files for a series one for each trajectory; empty if they lie in the files of the features or states
 * @param names empty for all that have no other role
 */
public record Role(List<Path> files, List<String> names) {
    public static final Role NONE = new Role(List.of(), List.of());

    public Role {
        files = List.copyOf(files);
        names = List.copyOf(names);
    }

    public Role withFiles(List<Path> paths) {
        return new Role(paths, names);
    }

    /** Chooses the columns; {@code role} is what a refusal calls them. */
    public Role withNames(String role, List<String> chosen) {
        if (chosen.isEmpty()) {
            throw new IllegalArgumentException(role + " must name at least one column, but is empty");
        }
        return new Role(files, chosen);
    }
}
