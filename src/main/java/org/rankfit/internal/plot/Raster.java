package org.rankfit.internal.plot;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.PathIterator;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Fills shapes into pixels, with smooth edges. Java2D would do it only after connecting to the display, which fails if
 * DISPLAY is stale, unless the whole JVM is made headless.
 */
final class Raster {
    /** Each row of pixels is sampled along this many lines, and each line exactly. */
    private static final int LINES = 8;

    private static final double FLATNESS = 0.05;

    /** Where an edge meets a line, going down (1) or up (−1). */
    private record Crossing(int line, double x, int direction) {}

    private final int width;
    private final int height;
    private final AffineTransform toPixels;
    private final int[] pixels;

    /** The share of each pixel of one row that the current shape covers. */
    private final double[] coverage;

    /** A white picture with {@code scale} pixels to a unit of the shapes. */
    Raster(int width, int height, int scale) {
        this.width = width * scale;
        this.height = height * scale;
        toPixels = AffineTransform.getScaleInstance(scale, scale);
        pixels = new int[this.width * this.height];
        Arrays.fill(pixels, Color.WHITE.getRGB());
        coverage = new double[this.width];
    }

    void fill(Shape shape, Color color) {
        PathIterator path = shape.getPathIterator(toPixels, FLATNESS);
        int insideMask = path.getWindingRule() == PathIterator.WIND_EVEN_ODD ? 1 : -1;
        List<Crossing> crossings = crossings(path);
        crossings.sort(Comparator.comparingInt(Crossing::line).thenComparingDouble(Crossing::x));
        int winding = 0;
        int left = width;
        int right = 0;
        for (int i = 0; i < crossings.size(); i++) {
            Crossing here = crossings.get(i);
            winding += here.direction();
            int row = here.line() / LINES;
            if (i + 1 == crossings.size() || crossings.get(i + 1).line() / LINES != row) {
                blend(row, left, right, color);
                left = width;
                right = 0;
            } else if ((winding & insideMask) != 0) {
                double end = crossings.get(i + 1).x();
                for (int column = (int) here.x(); column < end; column++) {
                    coverage[column] += (Math.min(end, column + 1) - Math.max(here.x(), column)) / LINES;
                }
                left = Math.min(left, (int) here.x());
                right = Math.max(right, (int) Math.ceil(end));
            }
        }
    }

    BufferedImage toImage() {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        image.getRaster().setDataElements(0, 0, width, height, pixels);
        return image;
    }

    /** Every part of the path counts as closed. */
    private List<Crossing> crossings(PathIterator path) {
        List<Crossing> found = new ArrayList<>();
        double[] start = new double[6];
        double[] from = start;
        for (; !path.isDone(); path.next()) {
            double[] point = new double[6];
            int kind = path.currentSegment(point);
            addEdge(found, from, kind == PathIterator.SEG_LINETO ? point : start);
            start = kind == PathIterator.SEG_MOVETO ? point : start;
            from = kind == PathIterator.SEG_CLOSE ? start : point;
        }
        addEdge(found, from, start);
        return found;
    }

    private void addEdge(List<Crossing> found, double[] from, double[] to) {
        int end = firstLineFrom(Math.max(from[1], to[1]));
        for (int line = firstLineFrom(Math.min(from[1], to[1])); line < end; line++) {
            double x = from[0] + (to[0] - from[0]) * ((line + 0.5) / LINES - from[1]) / (to[1] - from[1]);
            found.add(new Crossing(line, Math.max(0, Math.min(width, x)), to[1] > from[1] ? 1 : -1));
        }
    }

    private int firstLineFrom(double y) {
        return (int) Math.ceil(Math.max(0, Math.min(height, y)) * LINES - 0.5);
    }

    private void blend(int row, int left, int right, Color color) {
        for (int column = left; column < right; column++) {
            double opacity = Math.min(1, coverage[column]) * color.getAlpha() / 255;
            int mixed = 0;
            for (int shift = 0; shift < 24; shift += 8) {
                int under = (pixels[row * width + column] >> shift) & 0xFF;
                int over = (color.getRGB() >> shift) & 0xFF;
                mixed |= (int) Math.round(under + opacity * (over - under)) << shift;
            }
            pixels[row * width + column] = mixed;
            coverage[column] = 0;
        }
    }
}
