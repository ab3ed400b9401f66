package org.rankfit.internal.cli;

import static java.util.Map.entry;

import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns the library's messages into the command line's. The library names a setting as Java does, in backticks:
 * `withSkipRows(3)` is --skip-rows 3, `withHeader(false)` is --no-header, and the argument `steps` is --steps.
 */
public final class Flags {
    private static final Pattern SETTING = Pattern.compile("`([^`\\n]+)`");
    private static final Pattern WITHER = Pattern.compile("with([A-Z]\\w*)(?:\\((.*)\\))?");

    /** The names that follow no rule. */
    private static final Map<String, String> IRREGULAR = Map.ofEntries(
            entry("bySigma", "--sigma"),
            entry("effort", "--effort"),
            entry("Estimator.leastSquares()", "--estimator lse"),
            entry("Estimator.named(name, rank)", "--rank"),
            entry("Estimator.ridge()", "--estimator ridge"),
            entry("Estimator.sharpThresholded()", "--estimator tlse-sharp"),
            entry("Estimator.shrinkage()", "--estimator shrinkage"),
            entry("Estimator.thresholded()", "--estimator tlse"),
            entry("export", "--export"),
            entry("forecast(states, inputs)", "--inputs"),
            entry("inputs", "--inputs"),
            entry("penalty", "--penalty"),
            entry("rank", "--rank"),
            entry("save", "--out"),
            entry("steps", "--steps"),
            entry("withAutoLags", "--lags auto"),
            entry("withAutoOrder", "--order auto"),
            entry("autoRanked", "--rank auto"),
            entry("withDecimal(',')", "--decimal comma"),
            entry("withDecimal('.')", "--decimal point"),
            entry("withIdColumn", "--id"),
            entry("withOutput", "--out"),
            entry("withTimeColumn", "--time"));

    private Flags() {}

    /** Other text in backticks, such as a user's, stays as it is. */
    public static String render(String message) {
        return SETTING.matcher(message).replaceAll(setting -> Matcher.quoteReplacement(flag(setting)));
    }

    private static String flag(MatchResult setting) {
        Matcher call = WITHER.matcher(setting.group(1));
        if (IRREGULAR.containsKey(setting.group(1)) || !call.matches()) {
            return IRREGULAR.getOrDefault(setting.group(1), setting.group());
        }
        String name = call.group(1).replaceAll("(?<=.)(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
        String flag = IRREGULAR.getOrDefault("with" + call.group(1), "--" + name);
        String value = call.group(2);
        if (value == null || value.equals("true")) {
            return flag;
        }
        return value.equals("false") ? "--no-" + name : flag + " " + value.replace("\"", "");
    }
}
