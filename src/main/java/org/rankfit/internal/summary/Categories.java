package org.rankfit.internal.summary;

import java.io.Serializable;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.rankfit.internal.base.Words;

/**
 * The categories behind a table's indicators. A column A has an indicator "A=level" for each level but the first.
 *
 * @param levels for each column, its levels
 */
public record Categories(Map<String, List<String>> levels) implements Serializable {
    public static final Categories NONE = new Categories(Map.of());

    /** More levels than this are names of the rows, and no categories. */
    public static final int MAX_LEVELS = 150;

    private static final Pattern NUMBER = Pattern.compile("[+-]?(0|[1-9]\\d{0,30})(\\.\\d{1,30})?");
    private static final List<String> FALSE = List.of("false", "falsch", "faux", "falso", "no", "f", "n", "0");
    private static final List<String> TRUE = List.of("true", "wahr", "vrai", "verdadero", "yes", "t", "y", "1");

    /** So many of the truth values' spellings are whole words, which can mean nothing else. */
    private static final int PLAIN_TRUTHS = 4;

    public Categories {
        Map<String, List<String>> copy = new LinkedHashMap<>();
        levels.forEach((column, known) -> {
            if (known.isEmpty() || new HashSet<>(known).size() < known.size()) {
                throw new IllegalArgumentException(
                        "the levels of " + Words.quote(column) + " must be distinct, and at least one");
            }
            copy.put(column, List.copyOf(known));
        });
        levels = Collections.unmodifiableMap(copy);
    }

    public static String indicator(String column, String level) {
        return column + "=" + level;
    }

    /** What the spellings of one level share: TRUE and True are one level, and so are 3 and 3.0. */
    public static String key(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        if (FALSE.subList(0, PLAIN_TRUTHS).contains(lower)
                || TRUE.subList(0, PLAIN_TRUTHS).contains(lower)) {
            return String.valueOf(TRUE.contains(lower));
        }
        return NUMBER.matcher(text).matches()
                ? new BigDecimal(text).stripTrailingZeros().toPlainString()
                : Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** By value if all are numbers, and otherwise by character, with false before true. */
    public static List<String> sorted(Collection<String> levels) {
        Comparator<String> order = levels.stream().allMatch(NUMBER.asMatchPredicate())
                ? Comparator.comparing(BigDecimal::new)
                : Comparator.comparing(Categories::key);
        return levels.stream().sorted(order).toList();
    }

    /** The refusal of a column with too many levels. */
    public static String tooMany(String column, String count) {
        return "the column " + Words.quote(column) + " has " + count + ", so it is an id rather than a category";
    }

    /**
     * Finds a value among a column's levels. Letter case counts only where it tells two apart, and truth values may
     * be spelt in any way.
     *
     * @throws IllegalArgumentException for a new level
     */
    public int index(String column, String text) {
        List<String> known = levels.getOrDefault(column, List.of());
        if (known.contains(text)) {
            return known.indexOf(text);
        }
        String key = key(text);
        List<String> keys = known.stream().map(Categories::key).toList();
        List<String> alike = keys.contains(key)
                ? List.of(key)
                : keys.stream()
                        .filter(level -> level.equalsIgnoreCase(key) || (areTruths(keys) && agree(level, key)))
                        .toList();
        if (alike.size() != 1) {
            throw new IllegalArgumentException(Words.quote(text) + " is a new level of " + Words.quote(column)
                    + ", for which the model has no coefficient; " + Words.suggest(text, known));
        }
        return keys.indexOf(alike.get(0));
    }

    /** The names of a column's indicators. */
    public List<String> indicators(String column) {
        return levels.getOrDefault(column, List.of()).stream()
                .skip(1)
                .map(level -> indicator(column, level))
                .toList();
    }

    /** The names of all indicators. */
    public Set<String> indicators() {
        Set<String> names = new HashSet<>();
        levels.keySet().forEach(column -> names.addAll(indicators(column)));
        return names;
    }

    private static boolean areTruths(List<String> keys) {
        return keys.stream().allMatch(key -> agree(key, "true") || agree(key, "false"));
    }

    private static boolean agree(String first, String second) {
        List<String> both = List.of(first.toLowerCase(Locale.ROOT), second.toLowerCase(Locale.ROOT));
        return TRUE.containsAll(both) || FALSE.containsAll(both);
    }
}
