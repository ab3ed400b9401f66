package org.rankfit.internal.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rankfit.Matrix;
import org.rankfit.Response;
import org.rankfit.SystemFit;
import org.rankfit.Validation;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Digits;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.dynamics.OneStepNoise;
import org.rankfit.internal.model.SampleTime;
import org.rankfit.internal.plot.Axis;
import org.rankfit.internal.plot.Chart;
import org.rankfit.internal.plot.Series;

/** The charts of a system. Where there would be too many panels, the titles say how many are left out. */
public final class SystemCharts {
    /** About one for each pixel. */
    private static final int MOST_POINTS = 500;

    /** How far the spectrum is shown beyond twice the order. */
    private static final int SPARE_VALUES = 10;

    /** A prediction this many ranges beyond the measurements is left out, as it would flatten them. */
    private static final double FAR = 3;

    private SystemCharts() {}

    public static Chart order(SystemFit fit) {
        int order = fit.stateSpace().order();
        double[] all = fit.orderSpectrum();
        double[] values = Arrays.copyOf(all, Math.min(all.length, 2 * order + SPARE_VALUES));
        return Chart.of(
                        "From the past to the future: order " + order,
                        Axis.linear("index"),
                        Axis.auto("singular value, in units of the noise"))
                .with(Series.line("singular values", times(1, values.length, 1), values))
                .withThreshold("threshold", fit.orderThreshold().orElseThrow());
    }

    public static Chart eigenvalues(SystemFit fit) {
        String title = String.format(Locale.ROOT, "Eigenvalues: spectral radius %.4g", fit.spectralRadius());
        // They descend, and a large system of low rank has one zero for each of its other states.
        Matrix values = Matrix.of(Arrays.copyOf(fit.eigenvalues().toArray(), distinctEigenvalues(fit)));
        return Chart.of(title, Axis.linear("real part"), Axis.linear("imaginary part"))
                .with(Series.points("eigenvalues", column(values, 0), column(values, 1)))
                .withUnitCircle();
    }

    /** The number of eigenvalues through the first that is zero. */
    static int distinctEigenvalues(SystemFit fit) {
        Matrix values = fit.eigenvalues();
        return IntStream.range(0, values.rows())
                .filter(i -> values.get(i, 0) == 0 && values.get(i, 1) == 0)
                .map(i -> i + 1)
                .findFirst()
                .orElse(values.rows());
    }

    public static List<Chart> response(SystemFit fit, Response response, int most) {
        boolean bode = response.kind() == Response.Kind.FREQUENCY;
        int sources = response.sources().size();
        int pairs = fit.targets().size() * sources;
        Matrix values = response.values();
        Checks.columns("the response of this system", values.columns(), 1 + (bode ? 2 : 1) * pairs);
        double[] first = column(values, 0);
        List<Chart> charts = new ArrayList<>();
        int shown = Math.min(pairs, bode ? most / 2 : most);
        for (int pair = 0; pair < shown; pair++) {
            String name =
                    fit.targets().get(pair / sources) + " from " + (fit.inputs().isEmpty() ? "a shock to " : "")
                            + response.sources().get(pair % sources);
            String title = name + among(pair, shown, pairs);
            if (bode) {
                Axis frequency = Axis.log(
                        "cycles per " + SampleTime.of(FitAccess.model(fit)).label());
                charts.add(Chart.of("Bode gain: " + title, frequency, Axis.log("gain"))
                        .with(curve(name, first, column(values, 1 + 2 * pair))));
                charts.add(Chart.of("Bode phase: " + title, frequency, Axis.linear("phase (degrees)"))
                        .with(curve(name, first, column(values, 2 + 2 * pair))));
            } else {
                String kind = response.kind() == Response.Kind.STEP ? "Step" : "Impulse";
                double[] time = times(0, first.length, fit.sampleTime());
                double[] answer = column(values, 1 + pair);
                charts.add(Chart.of(
                                kind + " response: " + title,
                                time(fit),
                                Axis.linear(fit.targets().get(pair / sources)))
                        .with(time.length > MOST_POINTS ? curve(name, time, answer) : Series.line(name, time, answer)));
            }
        }
        return charts;
    }

    public static List<Chart> validation(Validation validation, int most) {
        int states = validation.states().size();
        int shown = Math.min(states, most / 2);
        double[] time = times(1, validation.samples(), 1);
        List<Chart> charts = new ArrayList<>();
        for (int i = 0; i < shown; i++) {
            String name = validation.states().get(i);
            double[] measured = column(validation.measured(), i);
            for (boolean free : new boolean[] {false, true}) {
                Validation.Prediction prediction = free ? validation.freeRun() : validation.oneStep();
                String kind = free ? "free run" : "one step ahead";
                charts.add(Chart.of(
                                name + among(i, shown, states) + ", " + kind + ": error "
                                        + Digits.number(prediction.error()[i], 3),
                                Axis.linear("instant that was scored"),
                                Axis.linear(name))
                        .with(curve("measured", time, measured))
                        .with(curve("predicted, " + kind, time, near(column(prediction.values(), i), measured))));
            }
        }
        return charts;
    }

    /** The forecast starts from the last row of the history, at time 0. */
    public static List<Chart> fan(SystemFit fit, Matrix history, Matrix forecast, double probability, int most) {
        Fan fan = new Fan(fit, forecast.rows(), probability);
        return panels(fit, "Forecast of ", most, (chart, state) -> {
            double[] past = column(history, state);
            double[] future = after(past.length == 0 ? Double.NaN : past[past.length - 1], column(forecast, state));
            return fan.around(
                    chart.with(curve("measured", times(1 - past.length, past.length, fit.sampleTime()), past))
                            .with(curve("forecast", fan.time, future)),
                    state,
                    future);
        });
    }

    /** The intervals of a forecast's error, which do not depend on the history. */
    static List<Chart> errorFan(SystemFit fit, int steps, double probability, int most) {
        Fan fan = new Fan(fit, steps, probability);
        return panels(
                fit,
                "Error of a forecast of ",
                most,
                (chart, state) -> fan.around(chart, state, new double[steps + 1]));
    }

    private static List<Chart> panels(
            SystemFit fit, String title, int most, BiFunction<Chart, Integer, Chart> content) {
        List<String> states = fit.targets();
        int shown = Math.min(states.size(), most);
        return IntStream.range(0, shown)
                .mapToObj(i -> content.apply(
                        Chart.of(
                                title + states.get(i) + among(i, shown, states.size()),
                                time(fit),
                                Axis.linear(states.get(i))),
                        i))
                .toList();
    }

    /** Nested intervals, the widest first. A model without a noise covariance has none. */
    private static final class Fan {
        private final double[] time;
        private final Map<Double, Matrix> margins = new LinkedHashMap<>();

        Fan(SystemFit fit, int steps, double probability) {
            time = times(0, steps + 1, fit.sampleTime());
            if (OneStepNoise.covariance(FitAccess.model(fit)).isPresent()) {
                DoubleStream.of(probability, 0.8, 0.5)
                        .filter(level -> level <= probability)
                        .forEach(level -> margins.put(level, fit.forecastMargins(steps, level)));
            }
        }

        Chart around(Chart chart, int state, double[] centre) {
            int[] kept = outline(centre);
            Chart all = chart;
            for (Map.Entry<Double, Matrix> level : margins.entrySet()) {
                all = all.with(Series.band(
                        BigDecimal.valueOf(level.getKey()).movePointRight(2).toPlainString() + "% interval",
                        ShownColumns.pick(time, kept),
                        ShownColumns.pick(centre, kept),
                        ShownColumns.pick(after(0, column(level.getValue(), state)), kept)));
            }
            return all;
        }
    }

    private static Axis time(SystemFit fit) {
        return Axis.linear(fit.timeUnit().isEmpty() ? "time" : "time (" + fit.timeUnit() + ")");
    }

    private static String among(int index, int shown, int all) {
        return shown < all ? " (" + (index + 1) + " of " + all + ")" : "";
    }

    private static double[] near(double[] predicted, double[] measured) {
        DoubleSummaryStatistics range = Arrays.stream(measured).summaryStatistics();
        double reach = FAR * (range.getMax() - range.getMin());
        return Arrays.stream(predicted)
                .map(value -> reach > 0 && (value < range.getMin() - reach || value > range.getMax() + reach)
                        ? Double.NaN
                        : value)
                .toArray();
    }

    private static Series curve(String name, double[] x, double[] y) {
        int[] kept = outline(y);
        return Series.curve(name, ShownColumns.pick(x, kept), ShownColumns.pick(y, kept));
    }

    /** All points, or of a long signal its ends and the lowest and the highest point of each stretch. */
    private static int[] outline(double[] y) {
        if (y.length <= 2 * MOST_POINTS) {
            return IntStream.range(0, y.length).toArray();
        }
        Comparator<Integer> byValue = Comparator.comparingDouble(i -> y[i]);
        IntStream extremes = IntStream.range(0, MOST_POINTS).flatMap(part -> {
            List<Integer> stretch = IntStream.range(
                            (int) ((long) part * y.length / MOST_POINTS), (int) ((part + 1L) * y.length / MOST_POINTS))
                    .boxed()
                    .toList();
            return IntStream.of(Collections.min(stretch, byValue), Collections.max(stretch, byValue));
        });
        return IntStream.concat(IntStream.of(0, y.length - 1), extremes)
                .sorted()
                .distinct()
                .toArray();
    }

    private static double[] after(double first, double[] rest) {
        return DoubleStream.concat(DoubleStream.of(first), Arrays.stream(rest)).toArray();
    }

    private static double[] times(int first, int count, double step) {
        return IntStream.range(first, first + count).mapToDouble(i -> i * step).toArray();
    }

    private static double[] column(Matrix matrix, int index) {
        return IntStream.range(0, matrix.rows())
                .mapToDouble(i -> matrix.get(i, index))
                .toArray();
    }
}
