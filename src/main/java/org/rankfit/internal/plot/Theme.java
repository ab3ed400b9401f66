package org.rankfit.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Polygon;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.List;

/** Colours, strokes and type sizes. Series differ by marker too, so that they survive printing in grey. */
final class Theme {
    static final Typeface TITLE = new Typeface(15);
    static final Typeface LABEL = new Typeface(13);
    static final Typeface SMALL = new Typeface(12);
    static final Color INK = new Color(0x222222);
    static final Color FRAME = new Color(0x888888);
    static final Color GRID = new Color(0xE6E6E6);
    static final BasicStroke THIN = new BasicStroke(1);
    static final BasicStroke SOLID = new BasicStroke(1.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
    static final BasicStroke BROAD = new BasicStroke(10, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);

    /** Okabe and Ito's palette for colour-blind readers, without its yellow, which fades on white. */
    private static final int[] COLORS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000};

    /** Ever darker tints of the second colour. */
    private static final int[] SHADES = {0xF9E7D9, 0xF2CFB3, 0xEAAF80};

    private static final List<Shape> MARKERS = List.of(
            new Ellipse2D.Double(-3.5, -3.5, 7, 7),
            new Rectangle2D.Double(-3, -3, 6, 6),
            new Polygon(new int[] {0, 4, -4}, new int[] {-4, 3, 3}, 3),
            new Polygon(new int[] {0, 4, 0, -4}, new int[] {-4, 0, 4, 0}, 4),
            new Polygon(new int[] {0, 4, -4}, new int[] {4, -3, -3}, 3));

    private Theme() {}

    static Color color(int series) {
        return new Color(COLORS[series % COLORS.length]);
    }

    static Color shade(int band) {
        return new Color(SHADES[Math.min(band, SHADES.length - 1)]);
    }

    static Shape marker(int series) {
        return MARKERS.get(series % MARKERS.size());
    }

    /** Dashes that get shorter with {@code variant}. */
    static BasicStroke dashed(int variant) {
        float[] pattern = {7f / (1 + 2 * variant), 3};
        return new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, pattern, 0);
    }
}
