package org.rankfit.internal.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.rank.SignalRank.Step;
import org.rankfit.internal.rank.Statistic.Filter;
import org.rankfit.internal.rank.Statistic.Side;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Decompositions.Eigen;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/**
 * The rotation test of docs/rank.md. Without signal, the targets have the same law after any rotation of the rows,
 * whatever the noise's covariance. This class chooses the statistics that suit the data's shape.
 */
public final class RankTest {
    /** With this many rows for each feature and target, canonical correlation alone is as powerful. */
    private static final int LONG = 4;

    /** Where features and targets together fill more of the rows than this, noise alone has a correlation near 1. */
    private static final double FULL = 0.95;

    /** Noise below this share of the targets is out of a Gram matrix's reach, and needs no test. */
    private static final double NOISELESS = 1e-5;

    /** A singular value of noiseless data counts from this multiple of the noise's norm on. */
    private static final double MARGIN = 10;

    /** The targets are rescaled by their noise if that costs no more multiplications than about this. */
    private static final double CHEAP_TO_REPEAT = 3e7;

    /** Rescaling lifts a target by no more than this factor. */
    private static final double MOST_LIFT = 1e3;

    /** The number of sums into which many targets are folded. */
    private static final int FOLDED = 200;

    /** Opens workspaces: see {@link Engine#open}. */
    public interface Device {
        Workspace open(int items, int order);

        /** The whole engine, without kernels that take long to start. */
        static Device of(Engine engine) {
            return (items, order) -> Workspace.open(engine.forSmallJob(), items, order);
        }
    }

    private final Device device;
    private final Workspace workspace;
    private final Observations data;
    private final double delta;
    private final long dimension;
    private final int featureRank;
    private @Nullable Filter filter;

    private RankTest(Device device, Workspace workspace, Observations data, double delta) {
        this.device = device;
        this.workspace = workspace;
        this.data = data;
        this.delta = delta;
        dimension = data.freeRows();
        featureRank = data.featureRank();
    }

    /** Null if there are too few rows for a test. */
    public static @Nullable SignalRank run(Device device, Observations data, double delta) {
        if (data.freeRows() < 2 || (data.freeRows() == 2 && data.degrees() == 0)) {
            return null;
        }
        if (data.featureRank() == 0 || data.targets() == 0) {
            return new SignalRank(0, List.of(), false);
        }
        int order = Math.max(data.featureRank(), data.explained().columns());
        try (Workspace workspace = device.open(1, order)) {
            return new RankTest(device, workspace, data, delta).run();
        }
    }

    private SignalRank run() {
        Targets targets = Targets.standardised(workspace, data);
        double noise = Math.sqrt(targets.residual().sumOfSquares().downloadScalars()[0]);
        double rounding = targets.rounding();
        if (data.degrees() > 0 && noise <= NOISELESS * Math.sqrt(data.targets()) + rounding) {
            double floor = MARGIN * noise * Math.sqrt(1 + (double) featureRank / (double) data.degrees()) + rounding;
            return exactly(targets, floor);
        }
        // Without a residual, only targets that span far fewer dimensions than they could show that there is no noise.
        long room = Math.min(dimension, data.targets());
        if (data.degrees() == 0
                && targets.rank() <= Math.min((double) room - 2, 0.75 * (double) room)
                && targets.endAtGap()) {
            return exactly(targets, Math.sqrt(Weights.RESOLUTION * data.targets()));
        }
        SignalRank quick = quickly(targets);
        if (quick != null) {
            return quick;
        }
        SignalRank first = test(targets);
        Targets rescaled = byNoise(targets, first.rank());
        return rescaled == null ? first : test(rescaled);
    }

    /** Counts the singular values above the floor. */
    private SignalRank exactly(Targets targets, double floor) {
        double[] values = Decompositions.singularValues(targets.explained())
                .download()
                .get(0)
                .values();
        double level = Math.max(floor, Math.ulp(1.0));
        int rank = (int) Arrays.stream(values).filter(value -> value > level).count();
        List<Step> steps = Arrays.stream(values)
                .limit(rank + 1L)
                .mapToObj(value -> new Step(value > level ? 0 : 1, value / level))
                .toList();
        return new SignalRank(rank, steps, true);
    }

    /**
     * For large data, canonical correlation alone, unless it seems to miss something; else null. It is weak where the
     * targets are nearly as many as the residual's rows, and a few hundred sums of them do not share that weakness.
     */
    private @Nullable SignalRank quickly(Targets targets) {
        int columns = targets.explained().columns();
        if (Math.min(featureRank, columns) < 2 * FOLDED
                || featureRank + columns > FULL * (double) dimension
                || isLong(columns)) {
            return null;
        }
        Side odds = targets.overResidual();
        SignalRank whole = odds == null ? canonical(targets.whitened()) : canonical(odds);
        return whole.rank() >= FOLDED / 2
                        || canonical(targets.folded(FOLDED).whitened()).rank() <= whole.rank()
                ? whole
                : null;
    }

    private SignalRank canonical(Side side) {
        int count = Math.min(featureRank, side.explained().columns());
        return Stepwise.run(device, List.of(new Statistic(dimension, count, null, () -> side)), count, 0, delta);
    }

    private SignalRank test(Targets targets) {
        int count = Math.min(featureRank, targets.rank());
        List<Statistic> statistics = new ArrayList<>();
        boolean canonical = fitsBeside(featureRank, targets);
        if (canonical) {
            statistics.add(new Statistic(dimension, count, null, targets::whitened));
        }
        if (!isLong(targets.rank())) {
            Filter rows = filter();
            double taken = rows == null ? featureRank : (double) dimension / 2;
            if (rows != null || !canonical) {
                double total = Math.min(FULL * (double) dimension - taken, (double) dimension / 2);
                statistics.add(new Statistic(
                        dimension,
                        count,
                        rows,
                        fitsBeside(taken, targets) ? targets::whitened : () -> targets.partlyWhitened(total)));
            }
            if (targets.rank() > 1) {
                statistics.add(new Statistic(dimension, count, rows, targets::unweighted));
            }
        }
        return Stepwise.run(
                device, statistics, count, Math.max(targets.rank(), filter == null ? 0 : featureRank), delta);
    }

    private boolean fitsBeside(double features, Targets targets) {
        return features + targets.rank() <= FULL * (double) dimension || (targets.rank() == 1 && features < dimension);
    }

    private boolean isLong(int targets) {
        return dimension >= (long) LONG * (featureRank + targets);
    }

    /** Where the features fill over half of the rows, a ridge filter keeps their strongest directions. */
    private @Nullable Filter filter() {
        if (filter == null && 2L * featureRank > dimension) {
            Batch features = workspace.share(data.features().get());
            Eigen eigen = Decompositions.eigen(features.dotTranspose(features));
            Weights variances = Weights.of(eigen.values().download().get(0).values(), featureRank);
            filter = new Filter(eigen.vectors(), variances.filter((double) dimension / 2));
        }
        return filter;
    }

    /**
     * Standardising shrinks the targets with a strong signal, and their weaker directions with them. This scales each by
     * what the directions found leave of it. Null if that is of no use, or too slow.
     */
    private @Nullable Targets byNoise(Targets targets, int found) {
        Dense explained = data.explained();
        double rows = (double) explained.rows() + data.residual().rows();
        if (found == 0
                || found == Math.min(featureRank, targets.rank())
                || isLong(targets.rank())
                || data.rounding() == null
                || rows * explained.columns() * Math.min(rows, explained.columns()) > CHEAP_TO_REPEAT) {
            return null;
        }
        Statistic principal = new Statistic(dimension, found, filter(), targets::unweighted);
        if (principal.value(found - 1) == 0) {
            return null;
        }
        Batch signal = Statistic.orthonormal(targets.coordinates().dot(principal.directions(found)));
        Batch columns = targets.explained().onTopOf(targets.residual());
        Batch norms = columns.minus(signal.dot(signal.transposeDot(columns)))
                .reduceColumns(Reduction.SUM_OF_SQUARES)
                .sqrt();
        return norms.reduce(Reduction.MIN).downloadScalars()[0] > 0.5 ? null : targets.over(norms.max(1 / MOST_LIFT));
    }
}
