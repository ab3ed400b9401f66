package org.rankfit.internal.plot;

import java.awt.BasicStroke;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;

/** Paints a drawing as PNG, at twice its size for sharp text. Text is filled as outlines, read in pure Java. */
final class Png {
    private static final int SCALE = 2;
    private static final String FONT = "org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

    private Png() {}

    static byte[] of(Drawing drawing) throws IOException {
        Raster canvas = new Raster(drawing.width(), drawing.height(), SCALE);
        try (InputStream in = Png.class.getClassLoader().getResourceAsStream(FONT);
                TrueTypeFont font =
                        new TTFParser().parse(new RandomAccessReadBuffer(Objects.requireNonNull(in, FONT)))) {
            for (Drawing.Mark mark : drawing.marks()) {
                paint(canvas, font, mark);
            }
        }

        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(canvas.toImage(), "png", out);
        }
        return bytes.toByteArray();
    }

    private static void paint(Raster canvas, TrueTypeFont font, Drawing.Mark mark) throws IOException {
        if (mark instanceof Drawing.Text text) {
            canvas.fill(text.place().createTransformedShape(outline(font, text)), text.color());
        } else if (mark instanceof Drawing.Figure figure) {
            BasicStroke stroke = figure.stroke();
            canvas.fill(stroke == null ? figure.shape() : stroke.createStrokedShape(figure.shape()), figure.color());
        }
    }

    private static Shape outline(TrueTypeFont font, Drawing.Text text) throws IOException {
        double scale = (double) text.size() / font.getUnitsPerEm();
        AffineTransform pen = AffineTransform.getScaleInstance(scale, -scale);
        Path2D outline = new Path2D.Double();
        for (int c : text.text().codePoints().toArray()) {
            int index = font.getUnicodeCmapLookup().getGlyphId(c);
            GlyphData glyph = font.getGlyph().getGlyph(index);
            if (glyph != null) {
                outline.append(glyph.getPath().getPathIterator(pen), false);
            }
            pen.translate(font.getAdvanceWidth(index), 0);
        }
        return outline;
    }
}
