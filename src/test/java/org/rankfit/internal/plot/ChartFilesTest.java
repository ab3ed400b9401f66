package org.rankfit.internal.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class ChartFilesTest {
    private static final double[] STEPS = {1, 2, 3};

    private static Chart chart(Axis y, double... values) {
        return Chart.of("title", Axis.linear("x"), y).with(Series.line("series", STEPS, values));
    }

    private static List<String> texts(Chart chart) throws Exception {
        NodeList nodes = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(ChartFiles.svg(chart))))
                .getElementsByTagName("text");
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> nodes.item(i).getTextContent())
                .toList();
    }

    private static List<Rectangle2D> boxes(Chart chart, Color color, boolean filled) {
        return Layout.draw(chart).marks().stream()
                .filter(mark -> mark instanceof Drawing.Figure figure
                        && figure.color().equals(color)
                        && (figure.stroke() == null) == filled)
                .map(mark -> ((Drawing.Figure) mark).shape().getBounds2D())
                .toList();
    }

    @Test
    void textStaysText() throws Exception {
        String name = "<script>\"a\" & b</script>";
        Chart chart = Chart.of(name, Axis.linear(name), Axis.linear(name))
                .with(Series.line(name, STEPS, STEPS))
                .withThreshold("bell\007", 2);
        assertEquals(4, texts(chart).stream().filter(name::equals).count());
        String page = new HtmlPage(name)
                .heading(name)
                .paragraph(name)
                .table(List.of(name), List.of(List.of(name)))
                .chart(chart)
                .html();
        assertFalse(page.contains("<script"));
        assertFalse(page.contains(" id="), "ids would clash between the plots of a page");
    }

    @Test
    void logAxisSpacesDecadesEvenly() throws Exception {
        Chart chart = chart(Axis.log("y"), 1e-5, 1e-3, 0.1);
        List<Rectangle2D> markers = boxes(chart, Theme.color(0), true);
        double first = markers.get(0).getY() - markers.get(1).getY();
        assertTrue(first > 100);
        assertEquals(first, markers.get(1).getY() - markers.get(2).getY(), 1e-3);
        assertTrue(texts(chart).containsAll(List.of("1e-5", "1e-4", "0.001", "0.01", "0.1")));
    }

    @Test
    void errorBarReachesAsFarAsTheValuesThatItSpans() {
        Chart chart = Chart.of("", Axis.linear("x"), Axis.linear("y"))
                .with(Series.points("s", STEPS, STEPS).withErrors(new double[] {0, 1, 0}));
        List<Rectangle2D> markers = boxes(chart, Theme.color(0), true);
        Rectangle2D bar = boxes(chart, Theme.color(0), false).get(0);
        assertEquals(markers.get(0).getCenterY(), bar.getMaxY(), 1e-3);
        assertEquals(markers.get(2).getCenterY(), bar.getMinY(), 1e-3);
    }

    @Test
    void zeroOnALogAxisIsCountedAndAllZerosFallBackToLinear() throws Exception {
        assertTrue(texts(chart(Axis.log("y"), 0, 1, 2)).stream().anyMatch(t -> t.startsWith("Not shown: 1 value ")));
        assertFalse(texts(chart(Axis.log("y"), 0, 0, 0)).stream().anyMatch(t -> t.startsWith("Not shown")));
    }

    @ParameterizedTest
    @CsvSource({
        "NaN,NaN,NaN",
        "1e-300,1e-200,1e250",
        "1e308,-1e308,Infinity",
        "1e-17,1e-17,1e-17",
        "1e15,1e15,1e15",
        "1,1.0000000000000002,1",
        "0,4.9e-324,0"
    })
    void awkwardValuesStayOnThePage(double a, double b, double c) {
        for (Axis axis : List.of(Axis.linear("y"), Axis.log("y"), Axis.auto("y"))) {
            Drawing drawing = Layout.draw(chart(axis, a, b, c));
            Rectangle2D page = new Rectangle2D.Double(0, 0, drawing.width(), drawing.height());
            for (Drawing.Mark mark : drawing.marks()) {
                if (mark instanceof Drawing.Figure figure) {
                    Rectangle2D box = figure.shape().getBounds2D();
                    assertTrue(page.contains(box.getCenterX(), box.getCenterY()), axis + " " + box);
                }
            }
        }
    }

    @Test
    void unitCircleIsRound() {
        Chart chart = chart(Axis.linear("y"), 0.1, 0.2, 0.3).withUnitCircle();
        Rectangle2D frame = boxes(chart, Theme.FRAME, false).stream()
                .max(Comparator.comparingDouble(Rectangle2D::getWidth))
                .orElseThrow();
        assertEquals(frame.getWidth(), frame.getHeight(), 0.5);
        assertTrue(boxes(chart, Theme.FRAME, false).stream()
                .anyMatch(box -> box.getWidth() > 50
                        && box.getWidth() < frame.getWidth() / 2
                        && Math.abs(box.getWidth() - box.getHeight()) < 0.5));
    }

    @Test
    void otherFormatsAreRefused(@TempDir Path folder) {
        Exception refusal =
                assertThrows(IllegalArgumentException.class, () -> ChartFiles.requireWritable(folder.resolve("a.pdf")));
        assertTrue(refusal.getMessage().contains(".svg or .png"));
    }
}
