package org.rankfit.internal.io;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways in which people and programs write a number, a missing value or a date. */
final class Spelling {
    private static final int MAX_DECORATED_LENGTH = 400;
    private static final Set<String> MISSING = Set.of(
            "", "na", "n/a", "n.a.", "nan", "-nan", "+nan", "null", "none", "missing", "<na>", "#n/a", "#na", "#nv",
            "\\n", "?", ".", "-", "--", "–", "—");
    private static final Set<String> INFINITE =
            Set.of("inf", "+inf", "-inf", "infinity", "+infinity", "-infinity", "∞", "-∞");

    private Spelling() {}

    /** The value of a cell with the given decimal mark, or NaN if it is no number. */
    static double parse(Cells cells, int cell, char mark) {
        double value = plain(cells.chars(), cells.start(cell), cells.length(cell), mark);
        return Double.isNaN(value) && cells.length(cell) > 0 ? decorated(cells.text(cell), mark) : value;
    }

    /** The value of text with a decimal point, or NaN. */
    static double number(String text) {
        double value = plain(text.toCharArray(), 0, text.length(), '.');
        return Double.isNaN(value) && !text.isEmpty() ? decorated(text, '.') : value;
    }

    /** Whether a cell is a number with either decimal mark. */
    static boolean isNumber(Cells cells, int cell) {
        boolean comma = cells.contains(cell, ',');
        return !Double.isNaN(parse(cells, cell, comma ? ',' : '.'))
                || !Double.isNaN(parse(cells, cell, comma ? '.' : ','));
    }

    static boolean isMissing(String text) {
        return MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    /** Whether text looks like a date or a time of day. {@link StampParser} reads its value. */
    static boolean isDate(String text) {
        return text.length() <= MAX_DECORATED_LENGTH
                && (Patterns.DATE.matcher(text).lookingAt()
                        || (Double.isNaN(number(text))
                                && text.chars().anyMatch(Character::isDigit)
                                && new StampParser().parse(text) != null));
    }

    /** The quick path: digits, a sign, a decimal mark and an exponent. Anything else is NaN. */
    static double plain(char[] chars, int start, int length, char mark) {
        // These ends keep out Java's own "1f", "1d" and "NaN", and nearly all words, which would cost an exception.
        if (length == 0 || !isDigit(chars[start + length - 1]) || chars[start] > '9' || chars[start] < '+') {
            return Double.NaN;
        }
        try {
            return mark == ','
                    ? JavaDoubleParser.parseDouble(swapMarks(chars, start, length))
                    : JavaDoubleParser.parseDouble(chars, start, length);
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    private static char[] swapMarks(char[] chars, int start, int length) {
        char[] swapped = new char[length];
        for (int i = 0; i < length; i++) {
            char c = chars[start + i];
            swapped[i] = c == ',' ? '.' : c == '.' ? ',' : c;
        }
        return swapped;
    }

    /** Thousands separators, currency signs, percentages, (negatives), Fortran's 1D3, and a spreadsheet's text marks. */
    private static double decorated(String cell, char mark) {
        if (INFINITE.contains(cell.toLowerCase(Locale.ROOT))) {
            return cell.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        if (cell.length() > MAX_DECORATED_LENGTH || Character.isLetter(cell.charAt(0))) {
            return Double.NaN;
        }
        String text = unwrap(cell).replace('−', '-').replace('–', '-');
        Matcher number = (mark == ',' ? Patterns.WITH_COMMA : Patterns.WITH_POINT).matcher(text);
        if (!number.matches()) {
            return Double.NaN;
        }
        String sign = number.group("sign").replaceAll("[^+-]", "");
        String whole = number.group("whole").replaceAll("\\D", "");
        String fraction = number.group("fraction") == null ? "" : number.group("fraction");
        if (sign.length() > 1 || (whole.isEmpty() && fraction.isEmpty())) {
            return Double.NaN;
        }
        int exponent = number.group("exponent") == null ? 0 : Integer.parseInt(number.group("exponent"));
        return Double.parseDouble(sign + whole + "." + fraction + "e" + (text.endsWith("%") ? exponent - 2 : exponent));
    }

    private static String unwrap(String text) {
        if (text.length() > 3 && text.startsWith("=\"") && text.endsWith("\"")) {
            return text.substring(2, text.length() - 1);
        }
        if (text.startsWith("(") && text.endsWith(")")) {
            return "-" + text.substring(1, text.length() - 1);
        }
        return text.startsWith("'")
                ? text.substring(1, text.length() - (text.length() > 1 && text.endsWith("'") ? 1 : 0))
                : text;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    /** Apart, so that a clean file never pays for compiling them. */
    private static final class Patterns {
        static final Pattern WITH_POINT = number('.', ',');
        static final Pattern WITH_COMMA = number(',', '.');
        static final Pattern DATE =
                Pattern.compile("\\d{1,4}([-/.])\\d{1,2}\\1\\d{1,4}|\\d{1,2}:\\d\\d|\\d{4}[- ]?[QMW]\\d"
                        + "|\\d{4}[-/]\\d\\d$|\\d{1,2}\\.?[- ]\\p{L}{3,9}\\.?[- ]\\d{2,4}"
                        + "|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\\p{L}*\\.?[- ]\\d");

        private static Pattern number(char mark, char group) {
            String thousands = "[1-9]\\d{0,2}(?<by>[" + group + "'’\\h])\\d{3}(?:\\k<by>\\d{3})*";
            String lakhs = "[1-9]\\d?(?:,\\d\\d)+,\\d{3}";
            return Pattern.compile("(?<sign>[+-]?(?:\\p{Sc}\\h?[+-]?)?)"
                    + "(?<whole>" + thousands + (group == ',' ? "|" + lakhs : "") + "|\\d*)"
                    + "(?:[" + mark + "](?<fraction>\\d*))?"
                    + "(?:[eEdD](?<exponent>[+-]?\\d{1,4}))?"
                    + "(?:\\h?[%\\p{Sc}])?");
        }
    }
}
