package org.rankfit.internal.io;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.Stamp.Form;

/**
 * Reads dates and times as people write them. A DateTimeFormatter needs the pattern in advance, and throws for each
 * cell that has another. One instance reads one column, from the top.
 */
public final class StampParser {
    private static final int MAX_LENGTH = 80;
    private static final String ISO = "0000-00-00 00:00:00";

    /** A year of two digits lies in the century from this one, unless the row above says otherwise. */
    private static final int FIRST_SHORT_YEAR = 1940;

    private static final String ZONE = "(?: ?(?<zone>z|utc|gmt|[ecmp][sd]t|[cew]es?t|bst|jst|ist|ae[sd]t)\\b)?"
            + "(?: ?(?<sign>[+-])(?<zh>\\d\\d?):?(?<zm>\\d\\d)?)?(?: ?[\\[(].*[\\])]| utc)?";
    private static final String HALF = "(?: ?(?<half>[ap])\\.?m\\b\\.?)?";
    private static final Pattern COLONS =
            Pattern.compile("(?<!\\d)(?<h>\\d{1,3}):(?<m>\\d\\d)(?::(?<s>\\d\\d))?(?:[.,:](?<f>\\d+))?" + HALF + ZONE);

    /** 18.00.00, 1800 or 6 pm, which are times only beside a date. */
    private static final String LOOSE =
            "(?<h>\\d\\d?)(?:[.h-]?(?<m>\\d\\d)(?:[.-]?(?<s>\\d\\d)(?:[.,](?<f>\\d+))?)?)?" + HALF + ZONE + "$";

    private static final Pattern LOOSE_ALONE = Pattern.compile(LOOSE);
    private static final Pattern LOOSE_AFTER_DATE =
            Pattern.compile("^(?<date>\\d{8}|\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4})[t _:]" + LOOSE);
    private static final Pattern COMPACT_DATE = Pattern.compile("\\d{8}t?");
    private static final Pattern SHORT_YEAR = Pattern.compile("[-'/]\\d\\d$");
    private static final Pattern SPACES = Pattern.compile("\\h+");
    private static final List<String> PERIODS = List.of("q", "qtr", "quarter", "h", "m", "w");
    private static final Pattern ELAPSED_DAYS = Pattern.compile("(\\d{1,5}) days?,?");

    /** In English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters or more stand for a name. */
    private static final List<String> MONTHS = List.of(
            " january januari jänner janvier enero gennaio janeiro",
            " february februari février fevrier febrero febbraio fevereiro",
            " march märz mrz mars marzo março maart mrt",
            " april avril abril aprile",
            " may mai mayo maggio maio mei",
            " june juni juin junio giugno junho",
            " july juli juillet julio luglio julho",
            " august août aout agosto augustus",
            " september septembre septiembre settembre setembro",
            " october oktober octobre octubre ottobre outubro",
            " november novembre noviembre novembro",
            " december dezember décembre decembre diciembre dicembre dezembro");

    private static final Pattern FILLER = Pattern.compile("t|st|nd|rd|th|er|of|at|de|um|[年月日]|mo|di|mi|do|fr|sa|so"
            + "|(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?");

    private int lastYear;

    /** The cell's readings, or null if it is no date or time. */
    public @Nullable Stamp parse(String cell) {
        if (cell.length() > MAX_LENGTH) {
            return null;
        }
        Stamp iso = plainIso(cell);
        if (iso != null) {
            return iso;
        }
        String text = plain(cell);
        Matcher time = COLONS.matcher(text);
        if (time.find()) {
            String rest = (text.substring(0, time.start()) + " " + text.substring(time.end())).strip();
            return rest.isEmpty() ? time(time) : join(rest, time(time));
        }
        Matcher loose = LOOSE_AFTER_DATE.matcher(text);
        return loose.matches() ? join(loose.group("date"), time(loose)) : date(text);
    }

    /** Reads a cell that is known to be a time of day, so that 18.00.00, 1800 and 18 will do. */
    public static @Nullable Stamp timeOfDay(String cell) {
        String text = plain(cell);
        Matcher time = (text.indexOf(':') >= 0 ? COLONS : LOOSE_ALONE)
                .matcher(text.length() == 3 && isDigit(text.charAt(2)) ? "0" + text : text);
        Stamp stamp = text.length() <= MAX_LENGTH && time.matches() ? time(time) : null;
        return stamp != null && stamp.dayFirst() < 2 * Stamp.DAY ? stamp : null;
    }

    /** The start of a day in seconds since 1970, or NaN if there is no such day. */
    public static double seconds(int year, int month, int day) {
        boolean exists = year >= 1000
                && year <= 2999
                && month >= 1
                && month <= 12
                && YearMonth.of(year, month).isValidDay(day);
        return exists ? (double) LocalDate.of(year, month, day).toEpochDay() * Stamp.DAY : Double.NaN;
    }

    /** The quick path, for the spelling of most long files: 2024-01-15 10:30:00, or its date alone. */
    private static @Nullable Stamp plainIso(String cell) {
        if (cell.length() != ISO.length() && cell.length() != ISO.indexOf(' ')) {
            return null;
        }
        int[] fields = new int[6];
        for (int i = 0, field = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if (ISO.charAt(i) == '0' && isDigit(c)) {
                fields[field] = 10 * fields[field] + c - '0';
            } else if (c == ISO.charAt(i) || (c == 'T' && ISO.charAt(i) == ' ')) {
                field++;
            } else {
                return null;
            }
        }
        double seconds = seconds(fields[0], fields[1], fields[2]) + fields[3] * 3600.0 + fields[4] * 60.0 + fields[5];
        boolean valid = !Double.isNaN(seconds) && fields[4] < 60 && fields[5] <= 60;
        return valid ? Stamp.of(cell.length() < ISO.length() ? Form.DATE : Form.DATE_TIME, seconds) : null;
    }

    private @Nullable Stamp join(String day, @Nullable Stamp time) {
        Matcher elapsed = ELAPSED_DAYS.matcher(day);
        if (time != null && elapsed.matches()) {
            return Stamp.of(Form.TIME, Integer.parseInt(elapsed.group(1)) * Stamp.DAY + time.dayFirst());
        }
        Stamp date = COMPACT_DATE.matcher(day).matches()
                ? date(day.substring(0, 4) + "-" + day.substring(4, 6) + "-" + day.substring(6, 8))
                : date(day);
        return date == null || time == null || date.form() != Form.DATE ? null : date.at(time);
    }

    private static @Nullable Stamp time(Matcher time) {
        int hour = whole(time.group("h"));
        int minute = whole(time.group("m"));
        int second = whole(time.group("s"));
        String half = time.group("half");
        if (minute > 59 || second > 60 || (half != null && hour > 12)) {
            return null;
        }
        hour = half == null ? hour : hour % 12 + (half.equals("p") ? 12 : 0);
        double seconds = hour * 3600.0 + minute * 60.0 + second;
        if (time.group("f") != null) {
            // A stopwatch's 12:34.5 begins with the minutes.
            seconds = (time.group("s") == null ? seconds / 60 : seconds) + Double.parseDouble("." + time.group("f"));
        }
        double offset = offset(time);
        double utc = Double.isNaN(offset) ? seconds : seconds - offset;
        return new Stamp(Form.TIME, utc, utc, utc, offset);
    }

    private static double offset(Matcher time) {
        if (time.group("sign") != null) {
            double size = whole(time.group("zh")) * 3600.0 + whole(time.group("zm")) * 60.0;
            return time.group("sign").equals("-") ? -size : size;
        }
        return 3600
                * switch (String.valueOf(time.group("zone"))) {
                    case "z", "utc", "gmt", "wet" -> 0;
                    case "cet", "bst", "west" -> 1;
                    case "cest", "eet" -> 2;
                    case "eest" -> 3;
                    case "jst" -> 9;
                    case "aest" -> 10;
                    case "aedt" -> 11;
                    case "edt" -> -4;
                    case "est", "cdt" -> -5;
                    case "cst", "mdt" -> -6;
                    case "mst", "pdt" -> -7;
                    case "pst" -> -8;
                    default -> Double.NaN;
                };
    }

    /** Splits a date into its numbers and a shape, such as "nMY" for 15-Jan-2024. */
    private @Nullable Stamp date(String text) {
        List<String> numbers = new ArrayList<>();
        StringBuilder shape = new StringBuilder();
        int month = 0;
        for (int start = 0, end = 1; start < text.length(); start = end++) {
            boolean digits = isDigit(text.charAt(start));
            if (!digits && !Character.isLetter(text.charAt(start))) {
                if (" -/.,:_'".indexOf(text.charAt(start)) < 0) {
                    return null;
                }
                continue;
            }
            while (end < text.length() && (digits ? isDigit(text.charAt(end)) : Character.isLetter(text.charAt(end)))) {
                end++;
            }
            String token = text.substring(start, end);
            if (digits) {
                numbers.add(token);
                shape.append(token.length() <= 2 ? 'n' : token.length() == 4 ? 'Y' : '?');
            } else if (PERIODS.contains(token)) {
                shape.append(token.charAt(0));
            } else if (month(token) > 0) {
                month = month(token);
                shape.append('M');
            } else if (!FILLER.matcher(token).matches()) {
                return null;
            }
        }
        Stamp stamp = shape.indexOf("?") >= 0 ? null : date(text, shape.toString(), numbers, month);
        return stamp != null && stamp.isValid() ? stamp : null;
    }

    private @Nullable Stamp date(String text, String shape, List<String> numbers, int month) {
        int a = numbers.isEmpty() ? 0 : whole(numbers.get(0));
        int b = numbers.size() < 2 ? 0 : whole(numbers.get(1));
        int c = numbers.size() < 3 ? 0 : whole(numbers.get(2));
        boolean decimal = text.indexOf('.') >= 0 || text.indexOf(',') >= 0;
        return switch (shape) {
            case "Ynn" -> Stamp.of(Form.DATE, seconds(a, b, c));
            case "nnY" -> new Stamp(Form.DATE, seconds(c, b, a), seconds(c, a, b), Double.NaN, Double.NaN);
            case "nnn" ->
                numbers.get(2).length() < 2
                        ? null
                        : shortDate(a, b, c, numbers.get(0).length() == 2);
            case "nMY", "MnY" -> Stamp.of(Form.DATE, seconds(b, month, a));
            case "nMn", "Mnn" -> Stamp.of(Form.DATE, seconds(fullYear(b), month, a));
            case "YMn" -> Stamp.of(Form.DATE, seconds(a, month, b));
            case "MY", "YM" -> Stamp.of(Form.MONTH, seconds(a, month, 1));
            // With a space, Jan 20 is a day of an unknown year.
            case "Mn" -> SHORT_YEAR.matcher(text).find() ? Stamp.of(Form.MONTH, seconds(fullYear(a), month, 1)) : null;
            case "Yn" -> decimal ? null : monthOrSeason(a, b);
            case "Ymn" -> Stamp.of(Form.MONTH, seconds(a, b, 1));
            case "nY" -> decimal ? null : Stamp.of(Form.MONTH, seconds(b, a, 1));
            case "Yqn", "Ynq" -> quarter(a, b);
            case "qnY", "nqY" -> quarter(b, a);
            case "qnn", "nqn" -> a > 4 ? quarter(fullYear(a), b) : quarter(fullYear(b), a);
            case "Yhn" -> Stamp.of(Form.MONTH, seconds(a, 6 * b - 5, 1));
            case "Ywn" -> week(a, b, 1);
            case "Ywnn" -> week(a, b, c);
            default -> null;
        };
    }

    private Stamp shortDate(int a, int b, int c, boolean mayBeYear) {
        int year = fullYear(c);
        double yearFirst = mayBeYear ? seconds(inUsualCentury(a), b, c) : Double.NaN;
        return new Stamp(Form.DATE, seconds(year, b, a), seconds(year, a, b), yearFirst, Double.NaN);
    }

    /** 2010-11 is November, or the year that ends in 2011. */
    private static Stamp monthOrSeason(int year, int number) {
        double month = seconds(year, number, 1);
        double season = number == (year + 1) % 100 ? seconds(year, 1, 1) : Double.NaN;
        return new Stamp(Form.MONTH, month, month, season, Double.NaN);
    }

    private static Stamp quarter(int year, int quarter) {
        return Stamp.of(Form.QUARTER, seconds(year, 3 * quarter - 2, 1));
    }

    /** ISO's first week holds 4 January, and 1970 began on a Thursday. */
    private static @Nullable Stamp week(int year, int week, int day) {
        double fourth = seconds(year, 1, 4);
        int sinceMonday = Math.floorMod(Math.round(fourth / Stamp.DAY) + 3, 7);
        return week < 1 || week > 53 || day < 1 || day > 7
                ? null
                : Stamp.of(Form.DATE, fourth + (7 * (week - 1) + day - 1 - sinceMonday) * Stamp.DAY);
    }

    private int fullYear(int digits) {
        int change = Math.floorMod(digits - lastYear + 1, 100) - 1;
        lastYear = lastYear > 0 && change <= 1 ? lastYear + change : inUsualCentury(digits);
        return lastYear;
    }

    private static int inUsualCentury(int digits) {
        return FIRST_SHORT_YEAR + Math.floorMod(digits - FIRST_SHORT_YEAR, 100);
    }

    private static int month(String word) {
        for (int m = 0; m < MONTHS.size() && word.length() >= 3; m++) {
            if (MONTHS.get(m).contains(" " + word)) {
                return m + 1;
            }
        }
        return 0;
    }

    private static String plain(String cell) {
        return SPACES.matcher(cell.toLowerCase(Locale.ROOT)).replaceAll(" ");
    }

    private static int whole(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}
