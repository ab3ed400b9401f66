package org.rankfit.internal.base;

import java.util.List;
import java.util.stream.Stream;

/** Tells a result's reader, and the application's log, that work runs on a slow path. */
public final class Slowdowns {
    private Slowdowns() {}

    /** A fit's warnings, and then these reasons as sentences. */
    public static List<String> after(List<String> warnings, List<String> reasons) {
        return Stream.concat(warnings.stream(), reasons.stream().map(reason -> "This ran slowly: " + reason + "."))
                .toList();
    }

    /** At a level that Java's default logging does not print. */
    public static void log(String sentence) {
        System.getLogger("org.rankfit").log(System.Logger.Level.DEBUG, sentence);
    }
}
