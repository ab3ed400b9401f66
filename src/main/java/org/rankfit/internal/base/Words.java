package org.rankfit.internal.base;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Counts and users' words, as messages show them. */
public final class Words {
    private static final int MAX_SHOWN_CHARS = 60;
    private static final int MAX_SHOWN_WORDS = 30;

    private Words() {}

    /** The text in single quotes, on one line, and cut if it is long. */
    public static String quote(String text) {
        String shown = text.length() > MAX_SHOWN_CHARS ? text.substring(0, MAX_SHOWN_CHARS) + "..." : text;
        return "'" + shown.replace("\t", "\\t").replaceAll("\\p{Cc}", " ") + "'";
    }

    /** "1 row" or "2 rows". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** The first of the words, quoted, and a count of the others. */
    public static String list(Collection<String> words) {
        String shown = words.stream().limit(MAX_SHOWN_WORDS).map(Words::quote).collect(Collectors.joining(", "));
        int others = words.size() - MAX_SHOWN_WORDS;
        return others > 0 ? shown + " and " + others + " more" : shown;
    }

    /** Asks "did you mean" if one of the known words is close, and otherwise lists them. */
    public static String suggest(String word, Collection<String> known) {
        return nearest(word, known)
                .map(meant -> "did you mean " + quote(meant) + "?")
                .orElseGet(() -> "choose from " + list(known));
    }

    /** The known word that is the fewest slips of the keyboard away, if that is few for its length. */
    public static Optional<String> nearest(String word, Collection<String> known) {
        String nearest = null;
        int least = Math.min(3, Math.max(1, word.length() / 3)) + 1;
        for (String candidate : known) {
            if (word.length() <= MAX_SHOWN_CHARS && Math.abs(candidate.length() - word.length()) < least) {
                int edits = edits(word.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
                if (edits < least && edits < word.length()) {
                    least = edits;
                    nearest = candidate;
                }
            }
        }
        return Optional.ofNullable(nearest);
    }

    /** Insertions, deletions, replacements and swaps of neighbours that turn a into b. */
    private static int edits(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replaced = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replaced, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
