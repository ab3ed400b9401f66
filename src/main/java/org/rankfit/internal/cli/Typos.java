package org.rankfit.internal.cli;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds the word that was meant. Picocli's own hints for options compare only the first two letters. */
final class Typos {
    private Typos() {}

    /** A question to append to a message, or nothing where no choice is close. */
    static String hint(String word, Collection<String> choices) {
        String typed = bare(word);
        return choices.stream()
                .filter(choice -> isClose(typed, bare(choice)))
                .min(Comparator.comparingInt(choice -> distance(typed, bare(choice))))
                .map(choice -> "; did you mean '" + choice + "'?")
                .orElse("");
    }

    private static String bare(String word) {
        return word.replaceFirst("^-+", "").toLowerCase(Locale.ROOT);
    }

    private static boolean isClose(String typed, String choice) {
        int shorter = Math.min(typed.length(), choice.length());
        return distance(typed, choice) <= Math.min(2, shorter / 2 + shorter / 3)
                || (shorter >= 3 && (choice.contains(typed) || typed.startsWith(choice)));
    }

    /** Levenshtein's distance. */
    private static int distance(String a, String b) {
        int[] costs = new int[b.length() + 1];
        Arrays.setAll(costs, j -> j);
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = costs[0];
            costs[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.min(replaced, 1 + Math.min(costs[j], costs[j - 1]));
            }
        }
        return costs[b.length()];
    }
}
