package org.rankfit.internal.io;

import java.util.regex.Pattern;

/**
 * How lines split into cells.
 *
 * @param paddedQuotes whether spaces may stand around quotes, which takes a slower parser
 */
record Dialect(char delimiter, boolean paddedQuotes) {
    /** Stands for any run of spaces and tabs. */
    static final char ALIGNED = ' ';

    /** A noncharacter, so that each line is one cell. */
    static final char NONE = 0xffff;

    private static final Pattern COMMENT = Pattern.compile("#+(\\s.*)?", Pattern.DOTALL);

    static Dialect of(char delimiter, String sample) {
        boolean padded =
                sample.contains(delimiter + " \"") || sample.contains("  \"") || sample.contains("\" " + delimiter);
        return new Dialect(delimiter, delimiter != ALIGNED && delimiter != '\t' && padded);
    }

    boolean isAligned() {
        return delimiter == ALIGNED;
    }

    /** A comment begins with "# ", or in aligned text with "% ". A spreadsheet's #N/A and #### are values. */
    boolean isComment(Cells cells) {
        char first = cells.length(0) == 0 || cells.isQuoted(0) ? ' ' : cells.chars()[cells.start(0)];
        if (first == '%') {
            return isAligned() && cells.length(0) == 1;
        }
        return first == '#'
                && COMMENT.matcher(cells.text(0)).matches()
                && (isAligned()
                        || cells.contains(0, ' ')
                        || (cells.count() == 1 && (delimiter != NONE || cells.length(0) == 1)));
    }
}
