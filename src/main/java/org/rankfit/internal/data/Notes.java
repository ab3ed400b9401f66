package org.rankfit.internal.data;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.TableReader;

/** What was left out or assumed while reading. A note that holds for many files is given once. */
final class Notes {
    private final Map<String, Set<String>> filesByNote = new LinkedHashMap<>();
    private long rows;
    private long incomplete;
    private String firstIncomplete = "";

    void add(TableReader file, String note) {
        filesByNote.computeIfAbsent(note, unused -> new LinkedHashSet<>()).add(file.source());
    }

    /** Takes over the notes of a reader that has reached its end. */
    void addFrom(TableReader file) {
        String prefix = file.source() + ": ";
        file.notes().forEach(note -> add(file, note.startsWith(prefix) ? note.substring(prefix.length()) : note));
    }

    /** Counts the row that these files have just delivered, and tells whether it is complete in all of them. */
    boolean keeps(List<TableReader> files) {
        rows++;
        for (TableReader file : files) {
            if (file.rowHasMissing()) {
                if (incomplete++ == 0) {
                    firstIncomplete = "line " + file.line() + " of " + file.source();
                }
                return false;
            }
        }
        return true;
    }

    /** Counts rows that were read as a block, and so are complete. */
    void kept(int count) {
        rows += count;
    }

    void requireRowsLeft() {
        if (incomplete > 0 && incomplete == rows) {
            throw new IllegalArgumentException("no rows are left: all " + rows + " have a missing value, from "
                    + firstIncomplete + " on; leave out the columns that are mostly empty");
        }
    }

    /** The notes, where {@code fate} says what became of the incomplete rows. */
    List<String> sentences(String fate) {
        List<String> sentences = new ArrayList<>();
        filesByNote.forEach((note, files) -> {
            String where = files.size() <= 2
                    ? String.join(" and ", files)
                    : files.iterator().next() + " and " + (files.size() - 1) + " other files";
            sentences.add(where + ": " + note);
        });
        if (incomplete > 0) {
            sentences.add("Rows with missing values, " + fate + ": " + incomplete + " of " + Words.count(rows, "row")
                    + ", the first on " + firstIncomplete + ".");
        }
        return List.copyOf(sentences);
    }
}
