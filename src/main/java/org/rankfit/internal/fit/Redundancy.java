package org.rankfit.internal.fit;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Factors;
import org.rankfit.internal.model.FittedAxes;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Schema;

/** Finds a model's {@link FittedAxes}, as redundancy analysis does for least squares, from the model's factors. */
final class Redundancy {
    /** About this many multiplications go unnoticed beside a command's start. */
    private static final double CHEAP = 6e7;

    /** Entries this close in size are a tie, which rounding must not decide. */
    private static final double TIE = 1e-6;

    private final Engine engine;
    private final Scaled data;
    private final Schema schema;

    private Redundancy(Engine engine, Scaled data) {
        this.engine = engine;
        this.data = data;
        schema = data.schema();
    }

    static boolean isCheap(Scaled data, Model model) {
        double rank = model.figures().rank();
        return data.schema().width() * (data.rows() * (rank + 16) + 4 * rank * rank) <= CHEAP;
    }

    /** For a model of a rank above 0. */
    static FittedAxes of(Engine engine, Scaled data, Model model) {
        return new Redundancy(engine, data).axes(model);
    }

    private FittedAxes axes(Model model) {
        int rank = model.figures().rank();
        int first = schema.regressors();
        Factors factors = model.terms().coefficients().factors(model.host(), rank);
        Dense norms = row(first, schema.width(), j -> data.isConstant(j) ? 1 : data.norm(j) * data.unit(j));
        try (Workspace workspace = Workspace.open(engine.forSmallJob(), 1, factors.width())) {
            Batch scales = workspace.share(norms).transpose();
            Batch inner = times(workspace, schema.du(), workspace.share(factors.right()));
            Batch outer = workspace.share(factors.left()).over(scales);
            Decompositions.Svd svd = Decompositions.svd(outer.dotTranspose(Decompositions.triangularize(inner)));
            Dense vectors =
                    signed(svd.u().block(0, 0, schema.dy(), rank).download().get(0));
            Batch along = workspace.share(vectors);
            Batch fitted = inner.dot(outer.transposeDot(along));
            Batch observed = times(workspace, first, along.over(scales));
            if (schema.du() > 0) {
                Batch effects =
                        workspace.share(model.terms().inputCoefficients()).over(scales);
                observed = observed.minus(times(workspace, 0, effects.transposeDot(along)));
            }
            // Dropping a direction adds ‖observed‖² − ‖observed − fitted‖² to the residual sum of squares.
            Batch gains = observed.times(2).minus(fitted).times(fitted).reduceColumns(Reduction.SUM);
            return new FittedAxes(
                    vectors,
                    svd.values().block(0, 0, rank, 1).transpose().download().get(0),
                    gains.times(1.0 / schema.dy()).download().get(0),
                    row(
                            schema.du(),
                            first,
                            j -> data.settings().intercept() ? data.moments().mean(j) : 0),
                    row(schema.du(), first, this::deviation),
                    row(first, schema.width(), j -> data.isConstant(j) ? 1 : deviation(j)));
        }
    }

    /** The factor's columns from this one on, in the data's units, times a matrix. */
    private Batch times(Workspace workspace, int from, Batch matrix) {
        int to = from + matrix.rows();
        Batch scaled = matrix.times(workspace.share(row(from, to, data::unit)).transpose());
        return workspace.share(
                data.panels(engine, from, to).dot(scaled.download().get(0)));
    }

    private double deviation(int column) {
        return data.norm(column) / Math.sqrt(data.moments().weight()) * data.unit(column);
    }

    /** Makes the first of each column's largest entries positive. */
    private static Dense signed(Dense vectors) {
        for (int k = 0; k < vectors.columns(); k++) {
            double largest = 0;
            for (int i = 0; i < vectors.rows(); i++) {
                if (Math.abs(vectors.get(i, k)) > (1 + TIE) * Math.abs(largest)) {
                    largest = vectors.get(i, k);
                }
            }
            for (int i = 0; largest < 0 && i < vectors.rows(); i++) {
                vectors.set(i, k, -vectors.get(i, k));
            }
        }
        return vectors;
    }

    private static Dense row(int from, int to, IntToDoubleFunction entry) {
        return Blocks.row(IntStream.range(from, to).mapToDouble(entry).toArray());
    }
}
