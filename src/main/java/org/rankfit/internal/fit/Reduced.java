package org.rankfit.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Groups;
import org.rankfit.internal.summary.Schema;

/**
 * One data set as a least-squares problem of full rank, with the intercept and the inputs projected out.
 *
 * @param residual E, where EᵀE is the scatter of the least-squares residuals
 */
record Reduced(Scaled data, Span inputs, Span features, Dense residual) {
    static List<Reduced> all(Engine engine, List<Scaled> sets) {
        return Groups.map(
                sets,
                data -> List.of(data.schema().regressors(), couldBeIndependent(data)),
                data -> {
                    int order = data.schema().regressors();
                    return Groups.batchSize(engine, order, 3L * order * order);
                },
                batch -> {
                    double[] closeness = couldBeIndependent(batch.get(0)) ? closeness(engine, batch) : null;
                    return IntStream.range(0, batch.size())
                            .mapToObj(i -> closeness != null && closeness[i] < 1
                                    ? ofTriangle(batch.get(i))
                                    : byElimination(engine, batch.get(i)))
                            .toList();
                });
    }

    private static boolean couldBeIndependent(Scaled data) {
        int regressors = data.schema().regressors();
        return data.factor().rows() == data.schema().width()
                && data.freeRows() >= regressors
                && IntStream.range(0, regressors).noneMatch(data::isConstant);
    }

    /** At least ‖diag(tolerances) R⁻¹‖²_F, and exact from 1 on. Below 1, no change within the tolerances makes the regressors dependent. */
    private static double[] closeness(Engine engine, List<Scaled> batch) {
        double[] bounds = batch.stream().mapToDouble(Reduced::closenessBound).toArray();
        if (Arrays.stream(bounds).allMatch(bound -> bound < 1)) {
            return bounds;
        }
        int order = batch.get(0).schema().regressors();
        try (Workspace workspace = Workspace.open(engine, batch.size(), order)) {
            Batch r = workspace.upload(batch.stream()
                    .map(data -> data.factor().block(0, 0, order, order))
                    .toList());
            Batch tolerances = workspace.upload(batch.stream()
                    .map(data -> Blocks.row(IntStream.range(0, order)
                            .mapToDouble(data::tolerance)
                            .toArray()))
                    .toList());
            return Decompositions.invert(r.over(tolerances)).sumOfSquares().downloadScalars();
        }
    }

    /** In O(q²): a back substitution in which no term cancels bounds the absolute sum of each row of R⁻¹. */
    private static double closenessBound(Scaled data) {
        double[] sums = new double[data.schema().regressors()];
        double bound = 0;
        for (int i = sums.length - 1; i >= 0; i--) {
            double sum = 1;
            for (int k = i + 1; k < sums.length; k++) {
                sum += Math.abs(data.factor().get(i, k)) * sums[k];
            }
            sums[i] = sum / Math.abs(data.factor().get(i, i));
            bound += Math.pow(data.tolerance(i) * sums[i], 2);
        }
        return bound;
    }

    private static Reduced ofTriangle(Scaled data) {
        Schema schema = data.schema();
        Dense factor = data.factor();
        return new Reduced(
                data,
                Span.ofTriangle(factor, 0, schema.du()),
                Span.ofTriangle(factor, schema.du(), schema.regressors()),
                factor.block(schema.regressors(), schema.regressors(), schema.dy(), schema.dy()));
    }

    private static Reduced byElimination(Engine engine, Scaled data) {
        Schema schema = data.schema();
        Elimination elimination = new Elimination(data);
        Span inputs = Span.of(engine, elimination.eliminate(0, schema.du()));
        Span features = Span.of(engine, elimination.eliminate(schema.du(), schema.regressors()));
        return new Reduced(data, inputs, features, elimination.residual(schema.regressors()));
    }

    Schema schema() {
        return data.schema();
    }

    /** q. */
    int rank() {
        return features.rank();
    }

    /** ν. */
    long degrees() {
        return data.freeRows() - inputs.rank() - rank();
    }

    boolean hasSigma() {
        return data.settings().sigma() != null || degrees() > 0;
    }

    boolean allows(Recipe recipe) {
        return hasSigma() || !recipe.needsSigma();
    }

    /** The known or estimated σ, in the user's units. */
    @Nullable
    Double sigma() {
        if (data.settings().sigma() != null || degrees() == 0) {
            return data.settings().sigma();
        }
        double scaled = Blocks.norm(residual.values()) / Math.sqrt((double) degrees() * schema().dy());
        return Math.scalb(scaled, data.targetExponent());
    }

    /** The coefficients of [features | targets] on the inputs, du × (dx + dy). */
    Dense inputEffects() {
        Dense effects = inputs.projected().copy();
        int columns = effects.columns();
        TriangularSolver_DDRM.solveU(
                inputs.r().values(), 0, inputs.rank(), inputs.rank(), effects.values(), 0, columns, columns);
        return inputs.expand(effects);
    }
}
