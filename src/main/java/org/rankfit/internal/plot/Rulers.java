package org.rankfit.internal.plot;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.MathContext;
import java.text.FieldPosition;
import java.text.NumberFormat;
import java.text.ParsePosition;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;

/** Builds the chart library's axes. */
final class Rulers {
    private static final int MOST_TICKS = 9;
    private static final int ROOM = 340;

    private Rulers() {}

    static ValueAxis of(Axis axis, AxisRange span) {
        ValueAxis ruler = !axis.categories().isEmpty() ? named(axis) : span.log() ? new Decades() : linear(span);
        if (axis.categories().isEmpty()) {
            ruler.setRange(span.low(), span.high());
        }
        ruler.setLabel(Theme.LABEL.fit(axis.label(), ROOM));
        ruler.setLabelFont(Theme.LABEL);
        ruler.setLabelPaint(Theme.INK);
        ruler.setTickLabelFont(Theme.SMALL);
        ruler.setTickLabelPaint(Theme.INK);
        ruler.setTickLabelInsets(new RectangleInsets(3, 5, 3, 5));
        ruler.setAxisLineVisible(false);
        return ruler;
    }

    /** Such as 0.002, 1500 or 2e-6, in any locale. */
    static String label(double value) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(12)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent >= -3 && exponent < 6
                ? rounded.toPlainString()
                : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }

    private static ValueAxis named(Axis axis) {
        double room = 1.5 * ROOM / axis.categories().size();
        SymbolAxis ruler = new SymbolAxis(
                "",
                axis.categories().stream()
                        .map(name -> Theme.SMALL.fit(name, room))
                        .toArray(String[]::new));
        ruler.setGridBandsVisible(false);
        ruler.setRange(-0.5, axis.categories().size() - 0.5);
        return ruler;
    }

    private static ValueAxis linear(AxisRange span) {
        double least = (span.high() - span.low()) / MOST_TICKS;
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        double step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
        NumberAxis ruler = new NumberAxis();
        ruler.setTickUnit(new NumberTickUnit(span.whole() ? Math.max(1, step) : step, new Labels(step)));
        return ruler;
    }

    private static final class Labels extends NumberFormat {
        private static final long serialVersionUID = 1;

        private final double step;

        Labels(double step) {
            this.step = step;
        }

        @Override
        public StringBuffer format(double value, StringBuffer out, FieldPosition position) {
            return out.append(label(Math.abs(value) < step / 2 ? 0 : value));
        }

        @Override
        public StringBuffer format(long value, StringBuffer out, FieldPosition position) {
            return format((double) value, out, position);
        }

        @Override
        public Number parse(String text, ParsePosition position) {
            throw new UnsupportedOperationException("tick labels are only written");
        }
    }

    /** LogAxis sets its own labels with TextLayout, which needs the system's fonts. */
    private static final class Decades extends LogAxis {
        private static final long serialVersionUID = 1;

        @Override
        public List<NumberTick> refreshTicks(Graphics2D canvas, AxisState state, Rectangle2D area, RectangleEdge edge) {
            TextAnchor anchor = RectangleEdge.isTopOrBottom(edge) ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
            double decades = Math.log10(getUpperBound()) - Math.log10(getLowerBound());
            int stride = (int) Math.ceil(decades / MOST_TICKS);
            double[] digits = decades > 3 ? new double[] {1} : new double[] {1, 2, 5};
            List<NumberTick> ticks = new ArrayList<>();
            for (int power = (int) Math.floor(Math.log10(getLowerBound()));
                    power <= Math.log10(getUpperBound());
                    power++) {
                for (double digit : digits) {
                    double value = digit * Math.pow(10, power);
                    if (power % stride == 0 && getRange().contains(value)) {
                        ticks.add(new NumberTick(value, label(value), anchor, TextAnchor.CENTER, 0));
                    }
                }
            }
            return ticks;
        }
    }
}
