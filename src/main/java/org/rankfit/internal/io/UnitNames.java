package org.rankfit.internal.io;

import java.util.regex.Pattern;

/** Knows a unit of measurement when it sees one, so that a row of them is not taken for bad data. */
final class UnitNames {
    private static final int MAX_LENGTH = 40;
    private static final String SYMBOL =
            "(?:[pnuµμmcdhkMGT]?(?:[mgsVAWNJKLlFHTSΩ]|Pa|Hz|mol|bar|Wh|Ah|VA|var|eV|Nm|Bq|Sv|Gy|Da|[Oo]hm|cal|[Bb]|M)"
                    + "|[°º]\\h?[CFKNE]?|[℃‰%$€£]|C|[hdt])";
    private static final String WORD =
            "(?i:deg(?:ree)?s?(?:[ _.]?(?:[cfk]|celsius|north|east))?|celsius|fahrenheit|kelvin"
                    + "|(?:milli|micro|centi|kilo)?(?:sec(?:ond)?|met(?:er|re)|gram|lit(?:er|re)|volt|amp(?:ere)?|watt)s?"
                    + "|(?:min(?:ute)?|hour|hr|day|week|month|year|yr|rad|count|unit|ton(?:ne)?|mile|knot|lb|dollar|euro)s?"
                    + "|percent|pct|fraction|ratio|rpm|pp[mbt]v?|dba?|psi[ag]?|psu|atm|mmhg|inhg|torr|mph|kph|kmh|kt|ft|in|inch(?:es)?"
                    + "|oz|gal|[gl]pm|cf[sm]|ha|hp|bpm|lux|lx|ntu|ph|rh|a\\.?u\\.?|usd|eur|gbp|jpy|chf)";
    private static final String FACTOR = "(?:" + SYMBOL + "|" + WORD + ")(?:\\^?-?[1-4]|⁻?[¹²³])?";
    private static final Pattern UNIT = Pattern.compile(
            "\\(\\D.*\\)|\\[\\D.*]|(?:1/)?" + FACTOR + "(?:(?:[/*·. ]| per |(?<=%))" + FACTOR + "){0,3}");

    private UnitNames() {}

    static boolean isUnit(String text) {
        return text.length() <= MAX_LENGTH && UNIT.matcher(text).matches();
    }
}
