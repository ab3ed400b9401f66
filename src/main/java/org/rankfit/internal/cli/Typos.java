package org.rankfit.internal.cli;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.rankfit.internal.base.Words;

/** Finds the word that was meant. Picocli's own hints for options compare only the first two letters. */
final class Typos {
    private static final int SHORTEST_PART = 3;

    private Typos() {}

    /** A question to append to a message, or nothing where no choice is close. */
    static String hint(String word, Collection<String> choices) {
        // The dashes count for nothing, or every short option would be close to every other.
        String typed = bare(word);
        List<String> names = choices.stream().map(Typos::bare).toList();
        String meant =
                names.contains(typed) ? typed : Words.nearest(typed, names).orElse(null);
        return choices.stream()
                .filter(choice -> bare(choice).equals(meant))
                .findFirst()
                .or(() -> choices.stream()
                        .filter(choice -> overlaps(typed, bare(choice)))
                        .min(Comparator.comparingInt(String::length)))
                .map(choice -> "; did you mean '" + choice + "'?")
                .orElse("");
    }

    private static String bare(String word) {
        return word.replaceFirst("^-+", "");
    }

    private static boolean overlaps(String typed, String choice) {
        return Math.min(typed.length(), choice.length()) >= SHORTEST_PART
                && (choice.contains(typed) || typed.startsWith(choice));
    }
}
