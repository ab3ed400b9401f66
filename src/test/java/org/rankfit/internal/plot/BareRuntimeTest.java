package org.rankfit.internal.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Draws in a JVM of its own, which lacks fonts or the chart library. */
class BareRuntimeTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path folder;

    @Test
    void drawingNeedsNeitherFontsNorADisplay() throws Exception {
        String loaded = draw(CLASS_PATH, "report.html", "plot.png");
        assertTrue(loaded.contains("org.jfree.chart.plot.XYPlot"));
        // These two classes are the only ways to libfontmanager, FreeType, fontconfig and font files.
        assertFalse(loaded.contains("sun.font.FontManagerFactory"));
        assertFalse(loaded.contains("sun.font.FontManagerNativeLibrary"));
        // This one connects to the display.
        assertFalse(loaded.contains("java.awt.GraphicsEnvironment$LocalGE"));
        assertTrue(loaded.contains("java.awt.headless=null"));

        BufferedImage image = ImageIO.read(folder.resolve("plot.png").toFile());
        int[] titleStrip = image.getRGB(0, 0, image.getWidth(), 55, null, 0, image.getWidth());
        assertTrue(Arrays.stream(titleStrip).filter(rgb -> rgb == 0xFF222222).count() > 100, "the title has ink");
    }

    @Test
    void pageWithoutTheChartLibraryKeepsItsTableAndSaysOnceWhatToAdd() throws Exception {
        draw(
                Arrays.stream(CLASS_PATH.split(File.pathSeparator, -1))
                        .filter(entry -> !entry.matches(".*(jfreechart|pdfbox|xmlgraphics).*"))
                        .collect(Collectors.joining(File.pathSeparator)),
                "report.html");
        String page = Files.readString(folder.resolve("report.html"));
        assertTrue(page.contains("<td>tlse</td>"));
        assertFalse(page.contains("<svg"));
        assertEquals(2, page.split("org.jfree:jfreechart", -1).length);
    }

    /** Returns the names of the classes that the JVM loaded. */
    private String draw(String classPath, String... files) throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder builder = new ProcessBuilder(java, "-verbose:class", "-cp", classPath, Draw.class.getName());
        builder.command().addAll(List.of(files));
        Process process =
                builder.directory(folder.toFile()).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), () -> output.replaceAll("(?m)^\\[.*\\R", ""));
        return output;
    }

    static final class Draw {
        private Draw() {}

        public static void main(String[] files) throws IOException {
            double[] values = {0, 1, 100};
            Series series = Series.line("σ", values, values).withErrors(values);
            Chart chart = Chart.of("Error by decay", Axis.linear("x"), Axis.log("y"))
                    .with(series)
                    .withThreshold("ξ", 2);
            new HtmlPage("report")
                    .table(List.of("estimator"), List.of(List.of("tlse")))
                    .chart(chart)
                    .chart(chart.withUnitCircle())
                    .chart(Chart.of("", Axis.categories("noise", List.of("a", "b")), Axis.auto("y"))
                            .with(series))
                    .write(Path.of(files[0]));
            if (files.length > 1) {
                ChartFiles.write(Path.of(files[1]), chart);
            }
            System.out.println("java.awt.headless=" + System.getProperty("java.awt.headless"));
        }
    }
}
