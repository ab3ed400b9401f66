package org.rankfit.internal.io;

import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Words;

/**
 * Settles what a table leaves open. Each setting mirrors a flag, and null means that the file decides.
 *
 * @param delimiter {@code --delimiter}; a space stands for any run of spaces and tabs
 * @param decimal {@code --decimal}
 * @param encoding {@code --encoding}; a byte-order mark overrides it
 * @param header {@code --header} or {@code --no-header}
 * @param skipRows {@code --skip-rows}: lines to pass over at the top
 * @param dropMissing {@code --drop-missing}: deliver a missing value as NaN instead of refusing it
 * @param prefix what stands before the position in the name of a column that has none
 * @param sheet {@code --sheet}: which of a workbook's
 * @param meaning the clock, the id, the categories and the codes for missing values
 */
public record TableOptions(
        @Nullable Character delimiter,
        @Nullable Character decimal,
        @Nullable Charset encoding,
        @Nullable Boolean header,
        int skipRows,
        boolean dropMissing,
        String prefix,
        @Nullable String sheet,
        Meaning meaning) {
    public static final TableOptions DEFAULTS =
            new TableOptions(null, null, null, null, 0, false, "c", null, Meaning.NONE);

    /** Takes one character, or comma, semicolon, tab, space or pipe. */
    public TableOptions withDelimiter(@Nullable String text) {
        Character chosen = text == null ? null : character(text);
        if (text != null && (chosen == null || Character.isLetterOrDigit(chosen) || "\"\r\n.+-".indexOf(chosen) >= 0)) {
            throw new IllegalArgumentException(
                    "`withDelimiter` must be comma, semicolon, tab, space, pipe or one character"
                            + " that is not part of a number, but was " + Words.quote(text));
        }
        return new TableOptions(chosen, decimal, encoding, header, skipRows, dropMissing, prefix, sheet, meaning);
    }

    /** Takes point or comma, as a word or a character. */
    public TableOptions withDecimal(@Nullable String text) {
        Character chosen = text == null ? null : character(text);
        if (text != null && (chosen == null || (chosen != '.' && chosen != ','))) {
            throw new IllegalArgumentException("`withDecimal` must be point or comma, but was " + Words.quote(text));
        }
        return new TableOptions(delimiter, chosen, encoding, header, skipRows, dropMissing, prefix, sheet, meaning);
    }

    public TableOptions withEncoding(@Nullable String name) {
        try {
            Charset chosen = name == null ? null : Charset.forName(name.replaceFirst("(?i)^latin-", "latin"));
            return new TableOptions(delimiter, decimal, chosen, header, skipRows, dropMissing, prefix, sheet, meaning);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "`withEncoding` must be a name such as utf-8, utf-16 or windows-1251, but was '" + name + "'", e);
        }
    }

    public TableOptions withHeader(@Nullable Boolean present) {
        return new TableOptions(delimiter, decimal, encoding, present, skipRows, dropMissing, prefix, sheet, meaning);
    }

    public TableOptions withSkipRows(int lines) {
        Checks.atLeast("`withSkipRows`", lines, 0);
        return new TableOptions(delimiter, decimal, encoding, header, lines, dropMissing, prefix, sheet, meaning);
    }

    public TableOptions withDropMissing(boolean drop) {
        return new TableOptions(delimiter, decimal, encoding, header, skipRows, drop, prefix, sheet, meaning);
    }

    public TableOptions withPrefix(String text) {
        return new TableOptions(delimiter, decimal, encoding, header, skipRows, dropMissing, text, sheet, meaning);
    }

    public TableOptions withSheet(String name) {
        return new TableOptions(delimiter, decimal, encoding, header, skipRows, dropMissing, prefix, name, meaning);
    }

    public TableOptions withMeaning(Meaning given) {
        return new TableOptions(delimiter, decimal, encoding, header, skipRows, dropMissing, prefix, sheet, given);
    }

    private static @Nullable Character character(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "comma" -> ',';
            case "point", "dot" -> '.';
            case "semicolon" -> ';';
            case "tab", "\\t" -> '\t';
            case "space", "whitespace" -> ' ';
            case "pipe" -> '|';
            default -> text.length() == 1 ? text.charAt(0) : null;
        };
    }
}
