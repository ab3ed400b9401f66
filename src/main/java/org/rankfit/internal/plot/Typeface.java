package org.rankfit.internal.plot;

import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.font.FontRenderContext;
import java.awt.font.LineMetrics;
import java.awt.geom.Rectangle2D;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;
import org.apache.fontbox.afm.AFMParser;
import org.apache.fontbox.afm.CharMetric;

/**
 * Helvetica and its look-alikes, measured from a table of widths.
 *
 * <p>Java2D's own text code needs FreeType, HarfBuzz and fontconfig, which compute nodes often lack. These overrides
 * answer every question that the chart library asks of a font, so that code is never loaded.
 */
final class Typeface extends Font {
    /** Families with the same widths, for whoever displays an SVG. */
    static final String FAMILIES = "Liberation Sans, Arial, Helvetica, sans-serif";

    private static final long serialVersionUID = 1;
    private static final String RESOURCE = "org/apache/pdfbox/resources/afm/Helvetica.afm";
    private static final float ASCENT = 0.905f;
    private static final float DESCENT = 0.212f;
    private static final int FIRST_SQUARE_CHARACTER = 0x2E80;
    private static final double[] ASCII_WIDTHS = readWidths();

    Typeface(int size) {
        super(SANS_SERIF, PLAIN, size);
    }

    double width(String text) {
        return text.codePoints().mapToDouble(this::advance).sum();
    }

    /** Shortens {@code text} to {@code room} pixels, with an ellipsis. */
    String fit(String text, double room) {
        if (width(text) <= room) {
            return text;
        }
        int end = 0;
        for (double used = width("…") + advance(text.codePointAt(0));
                used <= room;
                used += advance(text.codePointAt(end))) {
            end = text.offsetByCodePoints(end, 1);
        }
        return text.substring(0, end) + "…";
    }

    FontMetrics metrics() {
        return new Metrics(this);
    }

    @Override
    public LineMetrics getLineMetrics(String text, FontRenderContext context) {
        return new Line(text.length(), size);
    }

    @Override
    public Rectangle2D getStringBounds(String text, FontRenderContext context) {
        return bounds(text);
    }

    private Rectangle2D bounds(String text) {
        return new Rectangle2D.Double(0, -ASCENT * size, width(text), (ASCENT + DESCENT) * size);
    }

    /** Beyond ASCII, a generous guess: wide for letters, and a full square for Chinese or Japanese. */
    private double advance(int c) {
        return size * (c < ASCII_WIDTHS.length ? ASCII_WIDTHS[c] : c < FIRST_SQUARE_CHARACTER ? 0.6 : 1);
    }

    private static double[] readWidths() {
        try (InputStream in = Typeface.class.getClassLoader().getResourceAsStream(RESOURCE)) {
            double[] widths = new double[128];
            Arrays.fill(widths, 0.6);
            InputStream file = new BufferedInputStream(Objects.requireNonNull(in, RESOURCE));
            for (CharMetric metric : new AFMParser(file).parse(true).getCharMetrics()) {
                if (metric.getCharacterCode() >= 0 && metric.getCharacterCode() < widths.length) {
                    widths[metric.getCharacterCode()] = metric.getWx() / 1000;
                }
            }
            return widths;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static final class Metrics extends FontMetrics {
        private static final long serialVersionUID = 1;

        private final Typeface face;

        Metrics(Typeface face) {
            super(face);
            this.face = face;
        }

        @Override
        public int getAscent() {
            return Math.round(ASCENT * face.getSize());
        }

        @Override
        public int getDescent() {
            return Math.round(DESCENT * face.getSize());
        }

        @Override
        public int stringWidth(String text) {
            return (int) Math.ceil(face.width(text));
        }

        @Override
        public Rectangle2D getStringBounds(String text, Graphics context) {
            return face.bounds(text);
        }
    }

    private static final class Line extends LineMetrics {
        private final int length;
        private final int size;

        Line(int length, int size) {
            this.length = length;
            this.size = size;
        }

        @Override
        public int getNumChars() {
            return length;
        }

        @Override
        public float getAscent() {
            return ASCENT * size;
        }

        @Override
        public float getDescent() {
            return DESCENT * size;
        }

        @Override
        public float getLeading() {
            return 0;
        }

        @Override
        public float getHeight() {
            return getAscent() + getDescent();
        }

        @Override
        public int getBaselineIndex() {
            return ROMAN_BASELINE;
        }

        @Override
        public float[] getBaselineOffsets() {
            return new float[] {0, -getAscent() / 2, -getAscent()};
        }

        @Override
        public float getStrikethroughOffset() {
            return -getAscent() / 3;
        }

        @Override
        public float getStrikethroughThickness() {
            return 1;
        }

        @Override
        public float getUnderlineOffset() {
            return getDescent() / 2;
        }

        @Override
        public float getUnderlineThickness() {
            return 1;
        }
    }
}
