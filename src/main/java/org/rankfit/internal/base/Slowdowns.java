package org.rankfit.internal.base;

/** Tells the application's log that work runs on a slow path. The result's warnings say the same. */
public final class Slowdowns {
    private Slowdowns() {}

    /** At a level that Java's default logging does not print. */
    public static void log(String sentence) {
        System.getLogger("org.rankfit").log(System.Logger.Level.DEBUG, sentence);
    }
}
