package org.rankfit.internal.data;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.TableReader;

/** What was left out or assumed while reading. A note that holds for many files is given once. */
final class Notes {
    private static final int SHOWN_COLUMNS = 10;

    private final Map<String, Long> missingByColumn = new LinkedHashMap<>();
    private final Map<String, Set<String>> filesByNote = new LinkedHashMap<>();
    private final Map<String, Set<String>> filesByAdvice = new LinkedHashMap<>();
    private long rows;
    private long incomplete;
    private long firstLine;
    private String firstFile = "";

    void add(TableReader file, String note) {
        filesByNote.computeIfAbsent(note, unused -> new LinkedHashSet<>()).add(file.source());
    }

    /** Adds a note that changes nothing, and so comes after those that say what was done. */
    void advise(TableReader file, String note) {
        filesByAdvice.computeIfAbsent(note, unused -> new LinkedHashSet<>()).add(file.source());
    }

    /** Takes over the notes of a reader that has reached its end. */
    void addFrom(TableReader file) {
        file.missingCounts().forEach((name, count) -> missingByColumn.merge(name, count, Long::sum));
        String prefix = file.source() + ": ";
        file.notes().forEach(note -> add(file, note.startsWith(prefix) ? note.substring(prefix.length()) : note));
    }

    /** Counts the row that these files have just delivered, and tells whether it is complete in all of them. */
    boolean keeps(List<TableReader> files) {
        for (TableReader file : files) {
            if (file.rowHasMissing()) {
                dropped(file, file.line());
                return false;
            }
        }
        kept(1);
        return true;
    }

    /** The same for a row of each file, with its tags. */
    boolean keeps(List<FileRows> files, double[][] tagged) {
        for (int k = 0; k < tagged.length; k++) {
            if (FileRows.tag(tagged[k], FileRows.INCOMPLETE) > 0) {
                dropped(files.get(k).file, (long) FileRows.tag(tagged[k], FileRows.LINE));
                return false;
            }
        }
        kept(1);
        return true;
    }

    /** Notes the rows, if there are any, that had values but no time. */
    void timeless(TableReader file, long count, long firstOfThem) {
        if (count > 0) {
            add(
                    file,
                    "skipped " + Words.count(count, "row") + " whose clock shows no time, the first on line "
                            + firstOfThem);
        }
    }

    /** Counts rows that are complete. */
    void kept(int count) {
        rows += count;
    }

    void dropped(TableReader file, long line) {
        rows++;
        // A series may be read in another order than the file's.
        if (incomplete++ == 0 || (line < firstLine && file.source().equals(firstFile))) {
            firstLine = line;
            firstFile = file.source();
        }
    }

    /** Call it once the notes of all readers are taken over. */
    void requireRowsLeft() {
        if (incomplete > 0 && incomplete == rows) {
            throw new IllegalArgumentException("no rows are left: all " + rows + " have a missing value" + lacks()
                    + "; leave out the columns that lack the most");
        }
    }

    /** The columns with the most missing values, as a clause. */
    private String lacks() {
        String most = missingByColumn.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(SHOWN_COLUMNS)
                .map(column -> Words.quote(column.getKey()) + " lacks " + column.getValue())
                .collect(Collectors.joining(", "));
        int others = missingByColumn.size() - SHOWN_COLUMNS;
        return most.isEmpty() ? "" : " (" + most + (others > 0 ? ", and " + others + " more lack some" : "") + ")";
    }

    /** The notes, where {@code fate} says what became of the incomplete rows. */
    List<String> sentences(String fate) {
        List<String> sentences = new ArrayList<>();
        filesByNote.forEach((note, files) -> sentences.add(sentence(note, files)));
        if (incomplete > 0) {
            sentences.add("Rows with missing values, " + fate + ": " + incomplete + " of " + Words.count(rows, "row")
                    + ", the first on line " + firstLine + " of " + firstFile + lacks() + ".");
        }
        filesByAdvice.forEach((note, files) -> sentences.add(sentence(note, files)));
        return List.copyOf(sentences);
    }

    private static String sentence(String note, Set<String> files) {
        String where = files.size() <= 2
                ? String.join(" and ", files)
                : files.iterator().next() + " and " + (files.size() - 1) + " other files";
        return where + ": " + note;
    }
}
