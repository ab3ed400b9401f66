package org.rankfit.internal.summary;

import java.util.List;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.seam.Engine;

/** Takes rows one at a time, and folds them into their moments whenever its buffer is full. */
public final class Accumulator implements AutoCloseable {
    private static final int FIRST_ROWS = 16;
    private static final int USUAL_ROWS = 4096;
    private static final int USUAL_ENTRIES = 1 << 22;

    private final Schema schema;
    private final Summariser summariser;
    private final int capacity;
    private Moments moments;
    private Dense regressors;
    private Dense targets;
    private Dense weights = new Dense(0, 1);
    private int buffered;
    private long offered;
    private boolean closed;

    public Accumulator(Engine engine, Schema schema) {
        this.schema = schema;
        int width = schema.width();
        summariser = new Summariser(engine);
        // A merge costs O(width³), so it should not come more often than every few widths of rows.
        capacity = Math.max(2 * width, Math.min(Math.max(USUAL_ROWS, 8 * width), USUAL_ENTRIES / width));
        moments = Moments.empty(width);
        regressors = new Dense(0, schema.regressors());
        targets = new Dense(0, schema.dy());
    }

    public Schema schema() {
        return schema;
    }

    /** Adds a row, unless its weight is zero. A refused row changes nothing. */
    public void add(double[] x, double[] y, double weight) {
        requireOpen();
        Checks.columns("x", x.length, schema.regressors());
        Checks.columns("y", y.length, schema.dy());
        Checks.nonNegative("weight", weight);
        requireFinite(x, 0);
        requireFinite(y, x.length);
        if (weight > 0) {
            makeRoom();
            System.arraycopy(x, 0, regressors.values(), buffered * x.length, x.length);
            System.arraycopy(y, 0, targets.values(), buffered * y.length, y.length);
            weights.set(buffered++, 0, weight);
        }
        offered++;
    }

    /** Adds all of these rows, or none if one is refused. */
    public void add(Dense x, Dense y, double[] rowWeights) {
        Checks.sameRows(x, y);
        if (rowWeights.length != x.rows()) {
            throw new IllegalArgumentException("weights must have " + Words.count(x.rows(), "value")
                    + " to match x, but has " + rowWeights.length);
        }
        Checks.finite("x", x);
        Checks.finite("y", y);
        for (int i = 0; i < rowWeights.length; i++) {
            if (!Double.isFinite(rowWeights[i]) || rowWeights[i] < 0) {
                Checks.nonNegative("the weight of row " + (i + 1), rowWeights[i]);
            }
        }
        for (int i = 0; i < x.rows(); i++) {
            add(x.row(i), y.row(i), rowWeights[i]);
        }
    }

    /** The moments of all rows so far. It leaves no device memory in use. */
    public Moments moments() {
        requireOpen();
        try (summariser) {
            flush();
        }
        return moments;
    }

    /** Forgets all rows. */
    public void clear() {
        moments = Moments.empty(schema.width());
        buffered = 0;
    }

    void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the builder is closed");
        }
    }

    private void requireFinite(double[] values, int firstColumn) {
        for (int j = 0; j < values.length; j++) {
            if (!Double.isFinite(values[j])) {
                throw new IllegalArgumentException("values must be finite, but row " + (offered + 1) + " has "
                        + values[j] + " in column " + Words.quote(schema.name(firstColumn + j)));
            }
        }
    }

    private void makeRoom() {
        if (buffered == capacity) {
            flush();
        } else if (buffered == weights.rows()) {
            int more = Math.min(capacity - buffered, Math.max(FIRST_ROWS, buffered));
            regressors = Blocks.stack(regressors, new Dense(more, regressors.columns()));
            targets = Blocks.stack(targets, new Dense(more, targets.columns()));
            weights = Blocks.stack(weights, new Dense(more, 1));
        }
    }

    private void flush() {
        if (buffered > 0) {
            Rows rows = new Rows(regressors, targets, weights, buffered);
            moments = summariser.merge(
                    moments, summariser.summarise(List.of(rows), true).get(0));
            buffered = 0;
        }
    }

    @Override
    public void close() {
        closed = true;
        summariser.close();
    }
}
