package org.rankfit.internal.plot;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.block.LengthConstraintType;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.Size2D;
import org.jfree.data.Range;

/** Stacks title, plot, legend and note. The JFreeChart class would do this, but it starts Swing, which is slow. */
final class Layout {
    private static final int WIDTH = 600;
    private static final int PLOT_HEIGHT = 340;
    private static final int MARGIN = 10;
    private static final int ROOM = WIDTH - 2 * MARGIN;

    /** What a square plot leaves for each axis. */
    private static final int RULER = 70;

    private final List<Drawing.Mark> marks = new ArrayList<>();
    private final Recorder canvas = new Recorder(marks);
    private double top = MARGIN;

    private Layout() {}

    /** Synchronized, because the chart library keeps settings in static fields. */
    static synchronized Drawing draw(Chart chart) {
        Layout layout = new Layout();
        Panel panel = new Panel(chart);
        XYPlot plot = panel.plot();
        layout.addLine(chart.title(), Theme.TITLE);
        layout.addPlot(plot, chart.unitCircle());
        layout.addLegend(plot);
        if (panel.hidden() > 0) {
            layout.addLine(
                    "Not shown: " + panel.hidden() + (panel.hidden() == 1 ? " value" : " values")
                            + " off the scale, such as zero on a log axis",
                    Theme.SMALL);
        }
        return new Drawing(chart.title(), WIDTH, (int) Math.ceil(layout.top) + MARGIN / 2, layout.marks);
    }

    private void addLine(String text, Typeface face) {
        String line = face.fit(text, ROOM);
        canvas.setFont(face);
        canvas.setColor(Theme.INK);
        canvas.drawString(line, (float) (WIDTH - face.width(line)) / 2, (float) top + face.getSize());
        top += face.getSize() + MARGIN;
    }

    private void addPlot(XYPlot plot, boolean square) {
        Rectangle2D area = new Rectangle2D.Double(MARGIN, top, ROOM - MARGIN, PLOT_HEIGHT);
        if (square) {
            AxisSpace below = new AxisSpace();
            below.setBottom(RULER - 2 * MARGIN);
            plot.setFixedDomainAxisSpace(below);
            AxisSpace beside = new AxisSpace();
            beside.setLeft(RULER);
            plot.setFixedRangeAxisSpace(beside);
            double side = PLOT_HEIGHT + RULER;
            area.setRect((WIDTH - side) / 2 - RULER, top, side + RULER, side + below.getBottom());
        }
        top += area.getHeight();
        // This process-wide workaround would set the rotated label with the system's fonts.
        boolean workaround = TextUtils.isUseDrawRotatedStringWorkaround();
        TextUtils.setUseDrawRotatedStringWorkaround(false);
        try {
            plot.draw(canvas, area, null, null, null);
        } finally {
            TextUtils.setUseDrawRotatedStringWorkaround(workaround);
        }
    }

    private void addLegend(XYPlot plot) {
        LegendTitle legend = new LegendTitle(plot);
        legend.setItemFont(Theme.SMALL);
        legend.setItemPaint(Theme.INK);
        legend.setItemLabelPadding(new RectangleInsets(2, 3, 2, 12));
        Size2D size = legend.arrange(
                canvas,
                new RectangleConstraint(
                        ROOM, new Range(0, ROOM), LengthConstraintType.RANGE, 0, null, LengthConstraintType.NONE));
        legend.draw(canvas, new Rectangle2D.Double((WIDTH - size.width) / 2, top, size.width, size.height));
        top += size.height;
    }
}
