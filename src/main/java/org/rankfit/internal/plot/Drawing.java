package org.rankfit.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A laid-out chart: marks in pixels, in painting order, on a white ground. */
record Drawing(String title, int width, int height, List<Mark> marks) {
    sealed interface Mark permits Figure, Text {}

    /** A shape, filled if it has no stroke. */
    record Figure(Shape shape, Color color, @Nullable BasicStroke stroke) implements Mark {}

    /** A line of text. {@code place} maps the origin to the start of its baseline. */
    record Text(String text, int size, Color color, AffineTransform place) implements Mark {}
}
