package org.rankfit.internal.plot;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.rankfit.internal.base.Libraries;
import org.rankfit.internal.io.AtomicFile;

/** Draws charts. This class loads without the optional libraries; only drawing needs them. */
public final class ChartFiles {
    static final String HOW_TO_ADD = "To get plots, put org.jfree:jfreechart, org.apache.pdfbox:pdfbox and"
            + " org.apache.xmlgraphics:xmlgraphics-commons on the class path of a Java runtime with java.desktop.";

    private ChartFiles() {}

    static boolean available() {
        return Stream.of(
                        "java.awt.Graphics2D",
                        "org.jfree.chart.plot.XYPlot",
                        "org.apache.xmlgraphics.java2d.GraphicContext",
                        "org.apache.pdfbox.util.Version",
                        "org.apache.fontbox.ttf.TTFParser")
                .allMatch(Libraries::link);
    }

    /** One {@code svg} element, with no ids and no references: a file of its own, or part of a page. */
    public static String svg(Chart chart) {
        return Svg.of(draw(chart));
    }

    /** Refuses a file that {@link #write} would refuse. Call it before the work that leads to the plot. */
    public static void requireWritable(Path file) throws IOException {
        if (!endsWith(file, ".svg") && !endsWith(file, ".png")) {
            throw new IllegalArgumentException("a plot must be a .svg or .png file, but was " + file);
        }
        AtomicFile.requireWritable(file);
    }

    /** Writes a file atomically, as SVG or PNG by its name. */
    public static void write(Path file, Chart chart) throws IOException {
        write(file, List.of(chart));
    }

    /** The same for several charts, two in a row. */
    public static void write(Path file, List<Chart> charts) throws IOException {
        requireWritable(file);
        Drawing drawing = Drawing.grid(charts.stream().map(ChartFiles::draw).toList(), 2);
        byte[] bytes =
                endsWith(file, ".png") ? Png.of(drawing) : Svg.of(drawing).getBytes(StandardCharsets.UTF_8);
        AtomicFile.write(file, out -> out.write(bytes));
    }

    private static Drawing draw(Chart chart) {
        if (!available()) {
            throw new IllegalArgumentException(HOW_TO_ADD);
        }
        return Layout.draw(chart);
    }

    private static boolean endsWith(Path file, String extension) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
    }
}
