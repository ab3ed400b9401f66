package org.rankfit.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A laid-out chart: marks in pixels, in painting order, on a white ground. */
record Drawing(String title, int width, int height, List<Mark> marks) {
    /** These drawings in rows of so many. */
    static Drawing grid(List<Drawing> cells, int columns) {
        int width = cells.stream().mapToInt(Drawing::width).max().orElse(0);
        int height = cells.stream().mapToInt(Drawing::height).max().orElse(0);
        List<Mark> marks = new ArrayList<>();
        for (int i = 0; i < cells.size(); i++) {
            int left = i % columns * width;
            int top = i / columns * height;
            AffineTransform shift = AffineTransform.getTranslateInstance(left, top);
            cells.get(i).marks.forEach(mark -> marks.add(moved(mark, shift)));
        }
        int rows = (cells.size() + columns - 1) / columns;
        return new Drawing(cells.get(0).title, Math.min(columns, cells.size()) * width, rows * height, marks);
    }

    private static Mark moved(Mark mark, AffineTransform shift) {
        if (mark instanceof Text text) {
            AffineTransform place = new AffineTransform(shift);
            place.concatenate(text.place);
            return new Text(text.text, text.size, text.color, place);
        }
        Figure figure = (Figure) mark;
        return new Figure(shift.createTransformedShape(figure.shape), figure.color, figure.stroke);
    }

    sealed interface Mark permits Figure, Text {}

    /** A shape, filled if it has no stroke. */
    record Figure(Shape shape, Color color, @Nullable BasicStroke stroke) implements Mark {}

    /** A line of text. {@code place} maps the origin to the start of its baseline. */
    record Text(String text, int size, Color color, AffineTransform place) implements Mark {}
}
