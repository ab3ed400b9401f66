package org.rankfit.internal.io;

import java.util.List;
import java.util.stream.DoubleStream;

/** The spellings of a missing value: the usual ones, and the user's. A code that is a number matches by value. */
final class MissingCodes {
    private final List<String> codes;
    private final double[] values;

    MissingCodes(List<String> codes) {
        this.codes = codes;
        // An array of float32 holds -99.99 as the nearest float.
        this.values = codes.stream()
                .mapToDouble(Spelling::number)
                .filter(value -> !Double.isNaN(value))
                .flatMap(value -> DoubleStream.of(value, (float) value))
                .distinct()
                .toArray();
    }

    boolean hasNumbers() {
        return values.length > 0;
    }

    boolean matches(double value) {
        for (double code : values) {
            if (value == code) {
                return true;
            }
        }
        return false;
    }

    /** For a cell that is no number. */
    boolean matches(String text) {
        return Spelling.isMissing(text) || isGiven(text);
    }

    /** Among categories, "none" and "missing" are answers like any other. */
    boolean matchesLevel(String text) {
        boolean answer = text.equalsIgnoreCase("none") || text.equalsIgnoreCase("missing");
        return (answer ? isGiven(text) : matches(text)) || (hasNumbers() && matches(Spelling.number(text)));
    }

    private boolean isGiven(String text) {
        return !codes.isEmpty() && codes.stream().anyMatch(text::equalsIgnoreCase);
    }
}
