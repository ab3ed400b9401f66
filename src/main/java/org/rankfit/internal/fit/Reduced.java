package org.rankfit.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.summary.Groups;
import org.rankfit.internal.summary.Schema;

/**
 * One data set as a least-squares problem of full rank, with the intercept and the inputs projected out.
 *
 * @param targets the axes along which the problem has its targets: see {@link #coordinates}
 * @param residual E, where EᵀE is the scatter of the least-squares residuals along those axes
 * @param unexplained the norm of each target's least-squares residual, 1 × dy
 */
record Reduced(Scaled data, Span inputs, Span features, Axes targets, Dense residual, Dense unexplained) {
    /** A residual below this share of its target would lose more than four digits in a difference of squares. */
    private static final double LEAST_LEFT = 0.01;

    private static Reduced of(Narrow data, Span inputs, Span features, Dense residual) {
        Axes targets = data.targets();
        boolean exact = data.data().freeRows() == inputs.rank() + features.rank();
        double[] norms = !targets.isRotated()
                ? targets.columnNorms(residual)
                : exact ? new double[data.data().schema().dy()] : byDifference(data, inputs, features, residual);
        return new Reduced(data.data(), inputs, features, targets, residual, Blocks.row(norms));
    }

    /** Few regressors explain less than they leave, so ‖residual‖² = ‖target‖² − ‖explained‖² is the shorter way. */
    private static double[] byDifference(Narrow data, Span inputs, Span features, Dense residual) {
        Axes targets = data.targets();
        if (inputs.rank() > 0 || 4 * features.rank() > residual.rows()) {
            return targets.columnNorms(residual);
        }
        double[] norms = targets.columnNorms(features.projected());
        int first = data.data().schema().regressors();
        for (int j = 0; j < norms.length; j++) {
            double whole = data.data().norm(first + j);
            norms[j] = Math.sqrt((whole - norms[j]) * (whole + norms[j]));
            if (!(norms[j] >= LEAST_LEFT * whole)) {
                return targets.columnNorms(residual);
            }
        }
        return norms;
    }

    static List<Reduced> all(Engine engine, List<Scaled> sets) {
        return Groups.map(
                sets.stream().map(data -> new Narrow(engine, data)).toList(),
                data -> List.of(data.regressors(), data.couldBeIndependent()),
                data -> Groups.batchSize(engine, data.regressors(), 3L * data.regressors() * data.regressors()),
                batch -> {
                    double[] closeness = batch.get(0).couldBeIndependent() ? closeness(engine, batch) : null;
                    return IntStream.range(0, batch.size())
                            .mapToObj(i -> closeness != null && closeness[i] < 1
                                    ? ofTriangle(batch.get(i))
                                    : byElimination(engine, batch.get(i)))
                            .toList();
                });
    }

    /** At least ‖diag(tolerances) R⁻¹‖²_F, and exact from 1 on. Below 1, no change within the tolerances makes the regressors dependent. */
    private static double[] closeness(Engine engine, List<Narrow> batch) {
        int order = batch.get(0).regressors();
        List<Dense> triangles =
                batch.stream().map(data -> data.block(0, 0, order, order)).toList();
        List<Dense> tolerances = batch.stream()
                .map(data -> Blocks.row(
                        IntStream.range(0, order).mapToDouble(data::tolerance).toArray()))
                .toList();
        double[] bounds = new double[batch.size()];
        Arrays.setAll(bounds, i -> closenessBound(triangles.get(i), tolerances.get(i)));
        if (Arrays.stream(bounds).allMatch(bound -> bound < 1)) {
            return bounds;
        }
        try (Workspace workspace = Workspace.open(engine, batch.size(), order)) {
            return Decompositions.invert(workspace.upload(triangles).over(workspace.upload(tolerances)))
                    .sumOfSquares()
                    .downloadScalars();
        }
    }

    /** In O(q²): a back substitution in which no term cancels bounds the absolute sum of each row of R⁻¹. */
    private static double closenessBound(Dense r, Dense tolerances) {
        double[] sums = new double[r.rows()];
        double bound = 0;
        for (int i = sums.length - 1; i >= 0 && bound < 1; i--) {
            double sum = 1;
            for (int k = i + 1; k < sums.length; k++) {
                sum += Math.abs(r.get(i, k)) * sums[k];
            }
            sums[i] = sum / Math.abs(r.get(i, i));
            bound += Math.pow(tolerances.get(0, i) * sums[i], 2);
        }
        return bound;
    }

    private static Reduced ofTriangle(Narrow data) {
        int targets = data.targets().size();
        return of(
                data,
                Span.ofTriangle(data, data.inputs(), 0),
                Span.ofTriangle(data, data.features(), data.inputs().size()),
                data.block(data.regressors(), data.regressors(), targets, targets));
    }

    private static Reduced byElimination(Engine engine, Narrow data) {
        int du = data.inputs().size();
        Elimination elimination = new Elimination(data);
        Span inputs = Span.of(engine, data.inputs(), elimination.eliminate(0, du));
        Span features = Span.of(engine, data.features(), elimination.eliminate(du, data.regressors()));
        return of(data, inputs, features, elimination.residual(data.regressors()));
    }

    /** The number of columns of the problem's targets: dy, or fewer if they are taken in their {@link RowSpace}. */
    int coordinates() {
        return targets.size();
    }

    /** The norm of each target's least-squares residual. */
    double[] residualNorms() {
        return unexplained.row(0);
    }

    Reduced withRecipe(Recipe recipe) {
        return new Reduced(data.withRecipe(recipe), inputs, features, targets, residual, unexplained);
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
        Dense along = inputs.expand(effects).transpose();
        int first = features.axes().size();
        return Blocks.stack(
                        features.axes().expand(along.block(0, 0, first, along.columns())),
                        targets.expand(along.block(first, 0, coordinates(), along.columns())))
                .transpose();
    }
}
