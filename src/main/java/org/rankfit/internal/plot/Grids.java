package org.rankfit.internal.plot;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Digits;

/** Figures with a name on every row, as SVG that needs no chart library. A long name is cut, and shown on hover. */
final class Grids {
    private static final int LONGEST_NAME = 26;

    private static final int LINE = 18;
    private static final int BAR_ROOM = 240;
    private static final int VALUE_ROOM = 70;
    private static final int POSITIVE = 0x0072B2;
    private static final int NEGATIVE = 0xD55E00;
    private static final int LEGEND_STEPS = 11;

    /** A heat map with at most this many columns has its numbers in the cells. */
    private static final int NUMBERED_COLUMNS = 12;

    private final StringBuilder out = new StringBuilder();

    private Grids() {}

    /** A horizontal bar for each name, on a scale that reaches at least {@code reach}. */
    static String bars(String title, List<String> names, double[] values, double reach) {
        Grids svg = new Grids();
        int left = room(names) + 8;
        double low = Math.min(0, Arrays.stream(values).min().orElse(0));
        double high = Math.max(reach, Arrays.stream(values).max().orElse(0));
        double scale = high > low ? BAR_ROOM / (high - low) : 0;
        double zero = left - low * scale;
        svg.text(0, 14, "font-weight=\"bold\"", title, title);
        for (int i = 0; i < values.length; i++) {
            int top = 24 + i * LINE;
            svg.name(left - 8, top + 12, "text-anchor=\"end\"", names.get(i));
            svg.box(left, top + 1, BAR_ROOM, LINE - 4, 0xF4F4F4, "");
            double length = Math.abs(values[i]) * scale;
            svg.box(values[i] < 0 ? zero - length : zero, top + 1, length, LINE - 4, hue(values[i]), "");
            svg.name(left + BAR_ROOM + 6, top + 12, "", Digits.number(values[i], 3));
        }
        int width = Math.max(left + BAR_ROOM + VALUE_ROOM, width(title));
        return svg.document(title, width, 28 + values.length * LINE);
    }

    /** A cell for each value: blue if it is positive, orange if it is negative, and white for zero. */
    static String heatMap(String title, List<String> rows, List<String> columns, Dense values) {
        Grids svg = new Grids();
        boolean numbered = columns.size() <= NUMBERED_COLUMNS;
        int cell = numbered ? 64 : 24;
        int left = room(rows) + 8;
        boolean level = room(columns) <= cell;
        int slant = level ? 0 : (int) (0.72 * room(columns));
        int top = 24 + slant;
        double largest = Arrays.stream(values.values()).map(Math::abs).max().orElse(0);
        for (int j = 0; j < columns.size(); j++) {
            int x = left + j * cell + cell / 2;
            String place = level ? "text-anchor=\"middle\"" : "transform=\"rotate(-45 " + x + " " + (top - 5) + ")\"";
            svg.name(x, top - 5, place, columns.get(j));
        }
        for (int i = 0; i < rows.size(); i++) {
            int y = top + i * LINE;
            svg.name(left - 8, y + 13, "text-anchor=\"end\"", rows.get(i));
            for (int j = 0; j < columns.size(); j++) {
                double share = largest > 0 ? values.get(i, j) / largest : 0;
                String number = Digits.number(values.get(i, j), 2);
                svg.box(left + j * cell, y, cell - 1, LINE - 1, shade(share), number);
                if (numbered) {
                    String ink = Math.abs(share) > 0.7 ? " fill=\"#fff\"" : "";
                    svg.name(left + j * cell + cell / 2, y + 13, "text-anchor=\"middle\"" + ink, number);
                }
            }
        }
        int bottom = top + rows.size() * LINE + 12;
        int end = svg.legend(Math.max(left, VALUE_ROOM), bottom, largest);
        return svg.document(title, Math.max(left + columns.size() * cell + slant, end), bottom + LINE + 4);
    }

    /** Returns where it ends. */
    private int legend(int left, int top, double largest) {
        name(left - 6, top + 12, "text-anchor=\"end\"", Digits.number(-largest, 2));
        for (int i = 0; i < LEGEND_STEPS; i++) {
            box(left + i * LINE, top, LINE, LINE - 2, shade(2.0 * i / (LEGEND_STEPS - 1) - 1), "");
        }
        name(left + LEGEND_STEPS * LINE + 6, top + 12, "", Digits.number(largest, 2));
        return left + LEGEND_STEPS * LINE + VALUE_ROOM;
    }

    private static int hue(double value) {
        return value < 0 ? NEGATIVE : POSITIVE;
    }

    /** From near white at 0 to the full colour at ±1. */
    private static int shade(double share) {
        int colour = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int full = hue(share) >> shift & 0xFF;
            colour |= (int) Math.round(0xF8 + Math.abs(share) * (full - 0xF8)) << shift;
        }
        return colour;
    }

    private static int room(List<String> names) {
        return names.stream().mapToInt(name -> width(cut(name))).max().orElse(0);
    }

    /** With room to spare at the 12 px of the text, as the reader's browser picks the font. */
    private static int width(String text) {
        return text.codePoints()
                .map(c -> c >= 0x1100 || "mwMW%@".indexOf(c) >= 0 ? 13 : Character.isUpperCase(c) ? 10 : 8)
                .sum();
    }

    /** Keeps both ends, as similar names differ at either. */
    private static String cut(String name) {
        int[] letters = name.codePoints().toArray();
        int half = LONGEST_NAME / 2 - 1;
        return letters.length <= LONGEST_NAME
                ? name
                : new String(letters, 0, half) + "…" + new String(letters, letters.length - half, half);
    }

    private void name(int x, int y, String attributes, String name) {
        text(x, y, attributes, cut(name), name);
    }

    private void text(int x, int y, String attributes, String shown, String whole) {
        out.append("<text x=\"")
                .append(x)
                .append("\" y=\"")
                .append(y)
                .append("\" ")
                .append(attributes);
        out.append('>')
                .append(Markup.escape(shown))
                .append(hover(shown.equals(whole) ? "" : whole))
                .append("</text>\n");
    }

    private void box(double x, int y, double width, int height, int colour, String hover) {
        out.append(String.format(
                Locale.ROOT,
                "<rect x=\"%.0f\" y=\"%d\" width=\"%.0f\" height=\"%d\" fill=\"#%06x\">%s</rect>\n",
                x,
                y,
                width,
                height,
                colour,
                hover(hover)));
    }

    private static String hover(String text) {
        return text.isEmpty() ? "" : "<title>" + Markup.escape(text) + "</title>";
    }

    private String document(String title, int width, int height) {
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"" + Markup.escape(title)
                + "\" width=\"" + width + "\" height=\"" + height + "\" viewBox=\"0 0 " + width + " " + height
                + "\" font-size=\"12\" fill=\"#222\">\n" + out + "</svg>\n";
    }
}
