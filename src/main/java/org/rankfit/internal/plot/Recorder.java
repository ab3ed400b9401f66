package org.rankfit.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.GraphicsConfiguration;
import java.awt.Image;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.image.ImageObserver;
import java.awt.image.RenderedImage;
import java.awt.image.renderable.RenderableImage;
import java.util.List;
import org.apache.xmlgraphics.java2d.AbstractGraphics2D;
import org.apache.xmlgraphics.java2d.GraphicContext;

/** Collects what the chart library draws. Clips are ignored: the axes always span all the data. */
final class Recorder extends AbstractGraphics2D {
    private final List<Drawing.Mark> marks;

    Recorder(List<Drawing.Mark> marks) {
        this(marks, new GraphicContext());
    }

    private Recorder(List<Drawing.Mark> marks, GraphicContext context) {
        super(false);
        this.marks = marks;
        this.gc = context;
    }

    @Override
    public void draw(Shape shape) {
        marks.add(new Drawing.Figure(placed(shape), getColor(), (BasicStroke) getStroke()));
    }

    @Override
    public void fill(Shape shape) {
        marks.add(new Drawing.Figure(placed(shape), getColor(), null));
    }

    @Override
    public void drawString(String text, float x, float y) {
        if (!text.isEmpty()) {
            AffineTransform place = getTransform();
            place.translate(x, y);
            marks.add(new Drawing.Text(text, getFont().getSize(), getColor(), place));
        }
    }

    @Override
    public FontMetrics getFontMetrics(Font font) {
        return new Typeface(font.getSize()).metrics();
    }

    @Override
    public Graphics create() {
        return new Recorder(marks, (GraphicContext) gc.clone());
    }

    /** Hints mean nothing to shapes, and the inherited method refuses the nulls that the library restores. */
    @Override
    public void setRenderingHint(RenderingHints.Key key, Object value) {}

    @Override
    public void dispose() {}

    @Override
    public boolean drawImage(Image image, int x, int y, ImageObserver observer) {
        throw noPixels();
    }

    @Override
    public boolean drawImage(Image image, int x, int y, int width, int height, ImageObserver observer) {
        throw noPixels();
    }

    @Override
    public void drawRenderedImage(RenderedImage image, AffineTransform transform) {
        throw noPixels();
    }

    @Override
    public void drawRenderableImage(RenderableImage image, AffineTransform transform) {
        throw noPixels();
    }

    @Override
    public void copyArea(int x, int y, int width, int height, int dx, int dy) {
        throw noPixels();
    }

    @Override
    public void setXORMode(Color color) {
        throw noPixels();
    }

    @Override
    public GraphicsConfiguration getDeviceConfiguration() {
        throw noPixels();
    }

    /** A copy, because the library reuses its shapes. */
    private Shape placed(Shape shape) {
        return getTransform().createTransformedShape(shape);
    }

    private static UnsupportedOperationException noPixels() {
        return new UnsupportedOperationException("charts hold only shapes and text");
    }
}
