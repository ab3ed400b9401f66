package org.rankfit.internal.summary;

/** Counts in messages. */
public final class Counts {
    private Counts() {}

    /** "1 row" or "2 rows". */
    public static String of(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
