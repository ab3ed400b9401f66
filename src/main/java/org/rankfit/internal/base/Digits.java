package org.rankfit.internal.base;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers for a person to read, in any locale. */
public final class Digits {
    private Digits() {}

    /** Four significant digits, or a dash for NaN. */
    public static String number(double value) {
        return number(value, 4);
    }

    /** This many significant digits. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
        }
        if (value != 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e6)) {
            return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
        }
        return new BigDecimal(value, new MathContext(digits)).toPlainString();
    }

    /** A share, to a tenth of a percent. */
    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", Math.round(1000 * share) / 10.0);
    }
}
