package org.rankfit.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.PathIterator;
import java.util.Arrays;
import java.util.HexFormat;

/** Writes a drawing as SVG. Text stays text, so it can be searched and read aloud. */
final class Svg {
    /** The command and the number of coordinates of each PathIterator segment type. */
    private static final String COMMANDS = "MLQCZ";

    private static final int[] COORDINATES = {2, 2, 4, 6, 0};

    private final StringBuilder out = new StringBuilder();

    private Svg() {}

    static String of(Drawing drawing) {
        Svg svg = new Svg();
        svg.open(drawing);
        for (Drawing.Mark mark : drawing.marks()) {
            if (mark instanceof Drawing.Text text) {
                svg.text(text);
            } else {
                svg.figure((Drawing.Figure) mark);
            }
        }
        return svg.out.append("</svg>\n").toString();
    }

    private void open(Drawing drawing) {
        out.append("<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\"");
        attribute("width", numbers(drawing.width()));
        attribute("height", numbers(drawing.height()));
        attribute("viewBox", numbers(0, 0, drawing.width(), drawing.height()));
        attribute("font-family", Typeface.FAMILIES);
        out.append(" stroke-linejoin=\"round\">\n<title>").append(Markup.escape(drawing.title()));
        out.append("</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n");
    }

    private void text(Drawing.Text text) {
        AffineTransform place = text.place();
        double degrees = Math.toDegrees(Math.atan2(place.getShearY(), place.getScaleX()));
        out.append("<text");
        attribute("x", numbers(place.getTranslateX()));
        attribute("y", numbers(place.getTranslateY()));
        if (degrees != 0) {
            attribute("transform", "rotate(" + numbers(degrees, place.getTranslateX(), place.getTranslateY()) + ")");
        }
        attribute("font-size", numbers(text.size()));
        attribute("fill", hex(text.color()));
        out.append('>').append(Markup.escape(text.text())).append("</text>\n");
    }

    private void figure(Drawing.Figure figure) {
        BasicStroke stroke = figure.stroke();
        out.append("<path");
        attribute("d", path(figure.shape()));
        attribute("fill", stroke == null ? hex(figure.color()) : "none");
        if (stroke != null) {
            attribute("stroke", hex(figure.color()));
            attribute("stroke-width", numbers(stroke.getLineWidth()));
            float[] dashes = stroke.getDashArray();
            if (dashes != null) {
                attribute("stroke-dasharray", numbers(dashes[0], dashes[1]));
            }
        }
        out.append("/>\n");
    }

    private void attribute(String name, String value) {
        out.append(' ').append(name).append("=\"").append(value).append('"');
    }

    private static String path(Shape shape) {
        StringBuilder path = new StringBuilder();
        double[] coordinates = new double[6];
        for (PathIterator segments = shape.getPathIterator(null); !segments.isDone(); segments.next()) {
            int type = segments.currentSegment(coordinates);
            path.append(COMMANDS.charAt(type)).append(numbers(Arrays.copyOf(coordinates, COORDINATES[type])));
        }
        return path.toString();
    }

    /** To a tenth of a pixel. */
    private static String numbers(double... values) {
        StringBuilder text = new StringBuilder();
        for (double value : values) {
            long tenths = Math.round(Math.abs(value) * 10);
            text.append(text.isEmpty() ? "" : " ").append(value < 0 ? "-" : "").append(tenths / 10);
            if (tenths % 10 != 0) {
                text.append('.').append(tenths % 10);
            }
        }
        return text.toString();
    }

    private static String hex(Color color) {
        return "#".concat(HexFormat.of().toHexDigits(color.getRGB(), 6));
    }
}
