package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Engine;

/** A system's instants on their way into a summary. Where the data decide the lags, it holds the first ones back. */
public final class Recording implements AutoCloseable {
    /** So many instants show how long the trajectories are. */
    private static final int HELD_ROWS = 4096;

    private final Engine engine;
    private final List<String> states;
    private final List<String> inputs;

    /** For each trajectory, its states and its inputs in turn. */
    private final List<List<double[]>> held = new ArrayList<>();

    private int heldRows;
    private boolean closed;
    private @Nullable Sinks sinks;

    private record Sinks(Accumulator rows, Transitions transitions, Excerpt.Collector excerpt) {}

    /** Takes null for as many lags as {@link Lags#window} allows. */
    public Recording(Engine engine, List<String> states, List<String> inputs, @Nullable Lags lags) {
        this.engine = engine;
        // This refuses an empty list now, and not after the rows that are held.
        this.states = Schema.system(states, inputs, 1).targets();
        this.inputs = List.copyOf(inputs);
        held.add(new ArrayList<>());
        if (lags != null || Lags.widestWindow(states.size() + inputs.size()) == 1) {
            start(lags != null ? lags : Lags.all(1));
        }
    }

    /** Says, before the first instant, how many one trajectory will probably have. */
    public void expectInstants(long count) {
        if (sinks != null) {
            sinks.rows.expectRows(count - sinks.rows.schema().terms().history());
        }
    }

    /** Adds the next instant. A refused one changes nothing. */
    public void add(double[] state, double[] input) {
        if (sinks != null) {
            sinks.transitions.add(state, input);
            sinks.excerpt.add(state, input);
            return;
        }
        requireOpen();
        Transitions.requireRow("state", state, states.size());
        Transitions.requireRow("input", input, inputs.size());
        held.get(held.size() - 1).addAll(List.of(state.clone(), input.clone()));
        if (++heldRows == HELD_ROWS) {
            started();
        }
    }

    public void addTransition(double[] past, double[] input, double[] next, double weight) {
        if (sinks == null) {
            throw new IllegalArgumentException(
                    "a ready-made transition needs a known number of lags: set it with `withMaxLags`");
        }
        sinks.transitions.addTransition(past, input, next, weight);
    }

    public void endTrajectory() {
        if (sinks != null) {
            sinks.transitions.endTrajectory();
            sinks.excerpt.endTrajectory();
        } else if (!held.get(held.size() - 1).isEmpty()) {
            held.add(new ArrayList<>());
        }
    }

    /** This and the two below settle the lags. */
    public Schema schema() {
        return started().rows.schema();
    }

    public Moments moments() {
        return started().rows.moments();
    }

    public Excerpt excerpt() {
        return started().excerpt.excerpt();
    }

    /** Forgets all transitions. The trajectory goes on. */
    public void clear() {
        started().rows.clear();
        started().excerpt.clear();
    }

    private Sinks started() {
        if (sinks != null) {
            return sinks;
        }
        requireOpen();
        return start(Lags.all(Lags.window(states.size() + inputs.size(), heldRows, lags -> held.stream()
                .mapToLong(run -> Math.max(0, run.size() / 2 - lags))
                .sum())));
    }

    private Sinks start(Lags lags) {
        Accumulator rows = new Accumulator(engine, Schema.system(states, inputs, lags));
        Sinks made = new Sinks(rows, new Transitions(rows), new Excerpt.Collector(rows.schema()));
        sinks = made;
        for (List<double[]> run : held) {
            endTrajectory();
            for (int i = 0; i < run.size(); i += 2) {
                add(run.get(i), run.get(i + 1));
            }
        }
        held.clear();
        return made;
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the builder is closed");
        }
    }

    @Override
    public void close() {
        closed = true;
        if (sinks != null) {
            sinks.rows.close();
        }
    }
}
