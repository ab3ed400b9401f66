package org.rankfit.sweep;

import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.device.DeviceBatch;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.simulate.TrialRows;

/**
 * Some trials of one cell, an item for each, on the backend of a sweep. It and all batches made from it belong to the
 * calling thread, and are of no use after the call that was given it.
 */
public final class TrialBatch {
    private final Source source;
    private final DeviceBatch coefficients;
    private final Supplier<Data> data;

    private record Data(DeviceBatch features, DeviceBatch targets) {}

    /** What all versions of a batch share while one generator, estimator or metric has it. */
    private static final class Source {
        final TrialRows trials;
        final Function<Batch, DeviceBatch> wrap;
        final String user;
        int draws;

        @Nullable
        Data drawn;

        Source(TrialRows trials, Function<Batch, DeviceBatch> wrap, String user) {
            this.trials = trials;
            this.wrap = wrap;
            this.user = user;
        }

        Data data() {
            if (drawn == null) {
                TrialRows.Data rows = trials.drawRows();
                drawn = new Data(wrap.apply(rows.features()), wrap.apply(rows.targets()));
            }
            return drawn;
        }
    }

    private TrialBatch(Source source, DeviceBatch coefficients, Supplier<Data> data) {
        this.source = source;
        this.coefficients = coefficients;
        this.data = data;
    }

    /** The spec's own trials, for a generator. */
    static TrialBatch of(TrialRows trials, Function<Batch, DeviceBatch> wrap) {
        Source source = new Source(trials, wrap, "generator");
        return new TrialBatch(source, wrap.apply(trials.coefficients()), source::data);
    }

    /** The same trials with the random numbers of this user, from their start. */
    TrialBatch handedTo(String user) {
        return new TrialBatch(new Source(source.trials, source.wrap, user), coefficients, data);
    }

    /** {@return the cell, whose values hold n, sigma and the other keys} */
    public SweepCell cell() {
        return new SweepCell(source.trials.cell());
    }

    /** {@return X, n × dx; for a system, the states before each transition} */
    public DeviceBatch features() {
        return usableData().features;
    }

    /** {@return Y = X Aᵀ + noise, n × dy} */
    public DeviceBatch targets() {
        return usableData().targets;
    }

    /** {@return the true A, dy × dx} */
    public DeviceBatch coefficients() {
        return coefficients;
    }

    /**
     * Draws independent standard normals. They depend only on the spec's seed, the cell, the trial's index, who draws
     * (the generator, an estimator by its name, or the metric) and how many draws it has made before in this call.
     *
     * @param rows at least 1
     * @param columns at least 1
     * @return a matrix for each trial
     */
    public DeviceBatch randomNormal(int rows, int columns) {
        return draw(Distribution.NORMAL, rows, columns);
    }

    /**
     * Draws independent numbers that are uniform between 0 and 1, and never either, as {@link #randomNormal} draws.
     *
     * @param rows at least 1
     * @param columns at least 1
     * @return a matrix for each trial
     */
    public DeviceBatch randomUniform(int rows, int columns) {
        return draw(Distribution.UNIFORM, rows, columns);
    }

    /**
     * Replaces the rows.
     *
     * @param features dx columns, and any number of rows
     * @param targets dy columns, and as many rows
     * @return the same trials with these rows
     * @throws IllegalArgumentException if a shape is another, or a batch is not of these trials
     */
    public TrialBatch withData(DeviceBatch features, DeviceBatch targets) {
        require("features", features, features.rows(), coefficients.columns());
        require("targets", targets, features.rows(), coefficients.rows());
        Data given = new Data(features, targets);
        return new TrialBatch(source, coefficients, () -> given);
    }

    /**
     * Replaces the A that estimates are measured against. The rows stay as they are, so give new ones too.
     *
     * @param truth dy × dx, which may differ from trial to trial
     * @return the same trials with this A
     * @throws IllegalArgumentException if its shape is another, or it is not of these trials
     */
    public TrialBatch withCoefficients(DeviceBatch truth) {
        require("the coefficients", truth, coefficients.rows(), coefficients.columns());
        return new TrialBatch(source, truth, data);
    }

    /** Returns the numbers of a batch of these trials that has this shape. */
    Batch require(String name, @Nullable DeviceBatch batch, int rows, int columns) {
        Batch numbers = DeviceAccess.get()
                .unwrap(Objects.requireNonNull(batch, () -> name + " must not be null"), coefficients);
        if (numbers.rows() != rows || numbers.columns() != columns) {
            throw new IllegalArgumentException(name + " must be " + rows + " x " + columns + ", but is " + numbers);
        }
        return numbers;
    }

    private Data usableData() {
        DeviceAccess.get().unwrap(coefficients, coefficients);
        return data.get();
    }

    private DeviceBatch draw(Distribution distribution, int rows, int columns) {
        DeviceAccess.get().unwrap(coefficients, coefficients);
        Checks.elements("a matrix", Checks.atLeast("rows", rows, 1), Checks.atLeast("columns", columns, 1));
        return source.wrap.apply(source.trials.draw(distribution, source.user, source.draws++, rows, columns));
    }
}
