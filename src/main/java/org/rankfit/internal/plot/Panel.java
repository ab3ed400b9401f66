package org.rankfit.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jfree.chart.annotations.XYPolygonAnnotation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.CrosshairState;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYItemRendererState;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.IntervalXYDataset;
import org.jfree.data.xy.XYDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.rankfit.internal.plot.Series.Point;

/** Turns a chart into the chart library's plot: axes, series and reference lines. */
final class Panel {
    private static final int MOST_MARKERS = 100;
    private static final int CIRCLE_SEGMENTS = 180;
    private static final int LEGEND_ROOM = 280;

    private final Chart chart;
    private final YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    private final XYErrorRenderer renderer = new Bars();
    private final AxisRange x;
    private final AxisRange y;
    private int hidden;

    Panel(Chart chart) {
        this.chart = chart;
        double[] xs = values(chart, p -> DoubleStream.of(p.x())).toArray();
        double[] ys = heights(chart, p -> DoubleStream.of(p.y()));
        if (chart.unitCircle()) {
            AxisRange both = AxisRange.around(
                    values(chart, p -> DoubleStream.of(p.x(), -p.x(), p.y(), -p.y()))
                            .toArray(),
                    false);
            double reach = Math.max(1.1, both.high());
            x = new AxisRange(-reach, reach, false, false);
            y = x;
        } else {
            x = AxisRange.around(xs, AxisRange.isLog(chart.x(), xs));
            boolean log = AxisRange.isLog(chart.y(), ys);
            y = AxisRange.around(heights(chart, point -> reach(point, log)), log);
        }
        chart.series().stream()
                .filter(series -> series.style() != Series.Style.BAND)
                .forEach(this::addSeries);
        List<Series> bands = chart.series().stream()
                .filter(series -> series.style() == Series.Style.BAND)
                .toList();
        for (int i = 0; i < bands.size(); i++) {
            addBand(bands.get(i), Theme.shade(i));
        }
        addThresholds();
        if (chart.unitCircle()) {
            addCircle();
        }
    }

    /** How many values the axes cannot show. */
    int hidden() {
        return hidden;
    }

    XYPlot plot() {
        renderer.setDrawXError(false);
        renderer.setErrorStroke(Theme.THIN);
        renderer.setCapLength(5);
        renderer.setDrawOutlines(false);
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setLegendLine(new Line2D.Double(-11, 0, 11, 0));
        renderer.setLegendItemLabelGenerator((dataset, index) -> Theme.SMALL.fit(
                ((YIntervalSeriesCollection) dataset).getSeries(index).getDescription(), LEGEND_ROOM));
        XYPlot plot = new XYPlot(data, Rulers.of(chart.x(), x), Rulers.of(chart.y(), y), renderer);
        plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
        plot.setInsets(RectangleInsets.ZERO_INSETS);
        plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
        plot.setBackgroundPaint(null);
        plot.setOutlinePaint(Theme.FRAME);
        plot.setDomainGridlinePaint(Theme.GRID);
        plot.setRangeGridlinePaint(Theme.GRID);
        plot.setDomainGridlineStroke(Theme.THIN);
        plot.setRangeGridlineStroke(Theme.THIN);
        return plot;
    }

    private void addSeries(Series series) {
        int index = data.getSeriesCount();
        boolean dashed = series.style() == Series.Style.DASHED;
        YIntervalSeries points = add(series.name(), true, Theme.color(index), dashed ? Theme.dashed(0) : Theme.SOLID);
        for (Point point : series.points()) {
            if (AxisRange.canShow(point.x(), x.log()) && AxisRange.canShow(point.y(), y.log())) {
                double error = Double.isFinite(point.error()) ? point.error() : 0;
                points.add(point.x(), point.y(), y.clamp(point.y() - error), y.clamp(point.y() + error));
            } else {
                hidden++;
            }
        }
        boolean joined = series.style() != Series.Style.POINTS;
        int count = points.getItemCount();
        renderer.setSeriesLinesVisible(index, joined);
        renderer.setSeriesShapesVisible(
                index, !joined || count == 1 || (series.style() == Series.Style.LINE && count <= MOST_MARKERS));
    }

    /** The empty line gives it its place in the legend. */
    private void addBand(Series band, Color shade) {
        add(band.name(), true, shade, Theme.BROAD);
        List<Point> points = band.points().stream()
                .filter(point -> AxisRange.canShow(point.x(), x.log()) && Double.isFinite(point.y() + point.error()))
                .toList();
        double[] outline = new double[4 * points.size()];
        for (int i = 0; i < points.size(); i++) {
            Point point = points.get(i);
            int back = outline.length - 2 - 2 * i;
            outline[2 * i] = point.x();
            outline[2 * i + 1] = y.clamp(point.y() + point.error());
            outline[back] = point.x();
            outline[back + 1] = y.clamp(point.y() - point.error());
        }
        renderer.addAnnotation(new XYPolygonAnnotation(outline, null, null, shade), Layer.BACKGROUND);
    }

    private void addThresholds() {
        List<Chart.Threshold> thresholds = chart.thresholds();
        for (int i = 0; i < thresholds.size(); i++) {
            double level = thresholds.get(i).value();
            if (AxisRange.canShow(level, y.log())) {
                YIntervalSeries line = add(thresholds.get(i).name(), true, Theme.INK, Theme.dashed(i));
                line.add(x.low(), level, level, level);
                line.add(x.high(), level, level, level);
            } else {
                hidden++;
            }
        }
    }

    private void addCircle() {
        YIntervalSeries circle = add("unit circle", false, Theme.FRAME, Theme.THIN);
        for (int i = 0; i <= CIRCLE_SEGMENTS; i++) {
            double angle = 2 * Math.PI * i / CIRCLE_SEGMENTS;
            circle.add(Math.cos(angle), Math.sin(angle), Math.sin(angle), Math.sin(angle));
        }
    }

    /** Adds an empty line. Its key is its index, because names may repeat. */
    private YIntervalSeries add(String name, boolean sorted, Color color, BasicStroke stroke) {
        int index = data.getSeriesCount();
        YIntervalSeries series = new YIntervalSeries(index, sorted, true);
        series.setDescription(name);
        series.setNotify(false);
        data.addSeries(series);
        renderer.setSeriesPaint(index, color);
        renderer.setSeriesStroke(index, stroke);
        renderer.setSeriesShape(index, Theme.marker(index));
        renderer.setSeriesLinesVisible(index, true);
        renderer.setSeriesShapesVisible(index, false);
        return series;
    }

    /** On a log axis, a bar that ends near zero runs to the edge instead of stretching the axis. */
    private static DoubleStream reach(Point point, boolean log) {
        if (!AxisRange.canShow(point.y(), log)) {
            return DoubleStream.empty();
        }
        double below = log ? Math.min(point.error(), 0.75 * point.y()) : point.error();
        return DoubleStream.of(point.y(), point.y() - below, point.y() + point.error());
    }

    private static double[] heights(Chart chart, Function<Point, DoubleStream> reach) {
        return DoubleStream.concat(
                        values(chart, reach), chart.thresholds().stream().mapToDouble(Chart.Threshold::value))
                .toArray();
    }

    private static DoubleStream values(Chart chart, Function<Point, DoubleStream> reach) {
        return chart.series().stream().flatMap(s -> s.points().stream()).flatMapToDouble(reach);
    }

    /** Draws no caps at a point that has no error. */
    private static final class Bars extends XYErrorRenderer {
        private static final long serialVersionUID = 1;

        @Override
        public void drawItem(
                Graphics2D canvas,
                XYItemRendererState state,
                Rectangle2D area,
                PlotRenderingInfo info,
                XYPlot plot,
                ValueAxis across,
                ValueAxis up,
                XYDataset data,
                int series,
                int item,
                CrosshairState crosshair,
                int pass) {
            setDrawYError(((IntervalXYDataset) data).getEndYValue(series, item) > data.getYValue(series, item));
            super.drawItem(canvas, state, area, info, plot, across, up, data, series, item, crosshair, pass);
        }
    }
}
