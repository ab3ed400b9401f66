package org.rankfit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.dynamics.TimeResponse;
import org.rankfit.internal.dynamics.Transfer;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.SampleTime;

/**
 * How each state of a system answers each source, as a table. The sources are the inputs or, in a system without any, a
 * shock of size 1 to each state. Immutable.
 *
 * @see SystemFit#impulseResponse(int)
 */
public final class Response {
    /** What the sources do. */
    public enum Kind {
        /** They are 1 at step 0, and 0 afterwards. */
        IMPULSE,
        /** They are 1 from step 0 on. */
        STEP,
        /** They swing for ever. */
        FREQUENCY
    }

    private final Kind kind;
    private final List<String> states;
    private final List<String> sources;
    private final Dense values;

    private Response(Kind kind, Model model, double[] firstColumn, Dense others) {
        this.kind = kind;
        states = model.schema().targets();
        sources = TimeResponse.sources(model.schema());
        values = Blocks.beside(Blocks.row(firstColumn).transpose(), others);
    }

    static Response inTime(Kind kind, Model model, int steps) {
        Dense response = TimeResponse.inTime(model, steps, kind == Kind.STEP);
        return new Response(
                kind, model, IntStream.rangeClosed(0, steps).asDoubleStream().toArray(), response);
    }

    /** Takes cycles a step. */
    static Response inFrequency(Model model, double[] cycles) {
        double step = SampleTime.of(model).size();
        double[] frequencies = IntStream.range(0, cycles.length)
                .mapToDouble(i -> cycles[i] / step)
                .toArray();
        return new Response(Kind.FREQUENCY, model, frequencies, new Transfer(model).bode(cycles));
    }

    /** {@return what the sources do} */
    public Kind kind() {
        return kind;
    }

    /** {@return the names of the sources} */
    public List<String> sources() {
        return sources;
    }

    /**
     * {@return the names of the columns} The first is {@code step} or {@code frequency}. Then each state has, for each
     * source, a column {@code STATE<-SOURCE}, or the two columns {@code STATE<-SOURCE_gain} and {@code
     * STATE<-SOURCE_phase}.
     */
    public List<String> columns() {
        List<String> columns = new ArrayList<>(List.of(kind == Kind.FREQUENCY ? "frequency" : "step"));
        for (String state : states) {
            for (String source : sources) {
                String pair = state + "<-" + source;
                columns.addAll(kind == Kind.FREQUENCY ? List.of(pair + "_gain", pair + "_phase") : List.of(pair));
            }
        }
        return List.copyOf(columns);
    }

    /**
     * {@return a row for each step or frequency} A frequency is in cycles per unit of the sample time, and a gain is a plain
     * ratio. A phase is in degrees, within 180 of the one in the row before. At an undamped pole, both are NaN.
     */
    public Matrix values() {
        return new Matrix(values);
    }

    /** {@return the kind and the sizes} */
    @Override
    public String toString() {
        return kind.name().toLowerCase(Locale.ROOT) + " response of " + states.size() + " states to " + sources.size()
                + " sources";
    }
}
