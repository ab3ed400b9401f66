package org.rankfit.internal.identify;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Lags;
import org.rankfit.internal.summary.Moments;
import org.rankfit.internal.summary.Schema;

/**
 * A system's summary as channels and lags, with each channel divided by its standard deviation. The states are the first
 * channels and the inputs the others. Lag 0 is the instant that is predicted.
 */
final class Window {
    /** Variation below this share of a column's mean is rounding error. */
    private static final double ROUNDING = 4 * Math.ulp(1.0);

    private static final int SPARE_ROWS = 4;

    private final Schema schema;
    private final Moments moments;
    private final boolean intercept;
    private final int[] channelOf;
    private final int[] lagOf;
    private final double[] spread;
    private final Dense factor;

    Window(Schema schema, Moments moments, boolean intercept) {
        this.schema = schema;
        this.moments = moments;
        this.intercept = intercept;
        factor = intercept ? moments.factor().copy() : moments.factorAboutZero();
        double[] norms = Blocks.columnNorms(factor);
        if (!moments.isFinite() || !Blocks.row(norms).isFinite()) {
            throw new IllegalArgumentException("the values are too large to add up in a double: rescale them");
        }
        channelOf = new int[schema.width()];
        lagOf = new int[schema.width()];
        spread = new double[states() + inputs()];
        double root = Math.sqrt(moments.weight());
        for (int channel = 0; channel < spread.length; channel++) {
            boolean state = channel < states();
            for (int lag = state || schema.feedthrough() ? 0 : 1;
                    lag <= (state ? schema.lags() : schema.inputLags());
                    lag++) {
                int column = column(channel, lag);
                channelOf[column] = channel;
                lagOf[column] = lag;
                if (norms[column] / root > ROUNDING * Math.abs(moments.mean(column))) {
                    spread[channel] = Math.max(spread[channel], norms[column] / root);
                }
            }
        }
        // Weights that do not average 1 must not change what the prior means.
        double evenWeights = Math.sqrt(moments.count() / moments.weight());
        double[] values = factor.values();
        for (int i = 0; i < values.length; i++) {
            double unit = spread[channelOf[i % channelOf.length]];
            values[i] = unit == 0 ? 0 : values[i] / unit * evenWeights;
        }
    }

    Schema schema() {
        return schema;
    }

    Moments moments() {
        return moments;
    }

    int states() {
        return schema.dy();
    }

    int inputs() {
        return schema.inputNames().size();
    }

    long rows() {
        return moments.count();
    }

    /** The rows that are left once the intercept has taken its one. */
    long freeRows() {
        return rows() - (intercept ? 1 : 0);
    }

    /** In the form of {@link Moments#factor}. A constant channel is zero. */
    Dense factor() {
        return factor;
    }

    int column(int channel, int lag) {
        if (channel < states()) {
            return (lag == 0 ? schema.regressors() : schema.du() + (lag - 1) * states()) + channel;
        }
        return (lag == 0 ? schema.inputLags() : lag - 1) * inputs() + channel - states();
    }

    int channel(int column) {
        return channelOf[column];
    }

    int lag(int column) {
        return lagOf[column];
    }

    boolean varies(int channel) {
        return spread[channel] > 0;
    }

    /** The channels from one up to another that are not constant. */
    int[] varying(int from, int to) {
        return IntStream.range(from, to).filter(this::varies).toArray();
    }

    /** What 1 in this channel is in the data. */
    double unit(int channel) {
        return varies(channel) ? spread[channel] : 1;
    }

    /** The same for each of these columns, as a row. */
    Dense units(int[] columns) {
        return Blocks.row(
                Arrays.stream(columns).mapToDouble(j -> unit(channelOf[j])).toArray());
    }

    /** What was subtracted from each of these columns, as a row in the data's units. */
    Dense centres(int[] columns) {
        return Blocks.row(Arrays.stream(columns)
                .mapToDouble(j -> intercept ? moments.mean(j) : 0)
                .toArray());
    }

    /** The same transitions with fewer terms. */
    Window narrowed(Workspace device, Lags lags) {
        int[] kept = regressors(lags);
        if (kept.length == schema.regressors()) {
            return this;
        }
        Dense columns = pick(moments.factor(), kept, targets());
        Moments fewer = new Moments(
                moments.count(),
                moments.weight(),
                pick(moments.anchor(), kept, targets()),
                pick(moments.offset(), kept, targets()),
                columns.rows() < columns.columns()
                        ? columns
                        : Decompositions.triangularize(device.share(columns))
                                .download()
                                .get(0));
        return new Window(
                Schema.system(schema.targets(), schema.inputNames(), lags).with(schema.categories()), fewer, intercept);
    }

    /** The columns of these channels at the lags from one to another, the latest first. */
    int[] columns(int[] channels, int firstLag, int lastLag) {
        return IntStream.rangeClosed(firstLag, lastLag)
                .flatMap(lag -> Arrays.stream(channels).map(channel -> column(channel, lag)))
                .toArray();
    }

    /** The regressors that a summary with fewer lags has, in its order. */
    int[] regressors(Lags lags) {
        return IntStream.range(0, schema.regressors())
                .filter(j -> channelOf[j] < states()
                        ? lagOf[j] <= lags.states()
                        : lagOf[j] <= lags.inputs() && (lagOf[j] > 0 || lags.feedthrough()))
                .toArray();
    }

    int[] targets() {
        return IntStream.range(schema.regressors(), schema.width()).toArray();
    }

    /**
     * The root mean square that least squares on some columns leaves of each of some others. It is 1 where there are too few
     * rows to tell.
     */
    double[] unexplained(Workspace device, int[] regressors, int[] wanted) {
        double[] shares = new double[wanted.length];
        Arrays.fill(shares, 1);
        if (freeRows() > regressors.length + SPARE_ROWS) {
            device.scoped(() -> {
                double[] norms = Blocks.columnNorms(Decompositions.triangularize(device.share(pick(regressors, wanted)))
                        .block(regressors.length, regressors.length, wanted.length, wanted.length)
                        .download()
                        .get(0));
                Arrays.setAll(shares, i -> norms[i] / Math.sqrt((double) rows()));
            });
        }
        return shares;
    }

    /** The most lags of so many channels that leave least squares most of its rows. */
    int affordableLags(int channels) {
        return (int) Math.max(1, Math.min(schema.lags(), rows() / (3L * channels)));
    }

    /** These columns of the factor. */
    Dense pick(int[]... columns) {
        return pick(factor, columns);
    }

    static Dense pick(Dense matrix, int[]... columns) {
        int[] all = Arrays.stream(columns).flatMapToInt(Arrays::stream).toArray();
        Dense picked = new Dense(matrix.rows(), all.length);
        for (int i = 0; i < picked.rows(); i++) {
            for (int j = 0; j < all.length; j++) {
                picked.set(i, j, matrix.get(i, all[j]));
            }
        }
        return picked;
    }
}
