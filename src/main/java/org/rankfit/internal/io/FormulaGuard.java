package org.rankfit.internal.io;

/** Keeps text that a spreadsheet would run as a formula as text, by a leading apostrophe that the reader takes off. */
final class FormulaGuard {
    private FormulaGuard() {}

    static String disarm(String text) {
        return isArmed(text) ? "'" + text : text;
    }

    static String restore(String text) {
        return text.startsWith("'") && isArmed(text) ? text.substring(1) : text;
    }

    /** Looks past apostrophes, so that text which already has one comes back with it. */
    private static boolean isArmed(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ("=+-@\t\r\n＝＋－＠".indexOf(c) >= 0) {
                return true;
            }
            if (c != '\'' && c != ' ') {
                return false;
            }
        }
        return false;
    }
}
