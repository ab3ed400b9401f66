package org.rankfit.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Binade;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/**
 * The principal axes of an n × d matrix Z = U S Vᵀ with n &lt; d, in O(n² d). The coordinates are U S, and V = Zᵀ U S⁻¹ is
 * never formed. An axis along which Z is only rounding error has zeros in both.
 */
final class RowSpace implements Axes {
    private static final double EPSILON = Math.ulp(1.0);

    /** Up to here the columns themselves cost little, and estimators can treat each target on its own. */
    private static final int MOST_PLAIN_TARGETS = 1024;

    private static final int MOST_PLAIN_FEATURES = 256;

    /** Eigenvalues of Z Zᵀ above this share of the largest are good to about 1e-10. */
    private static final double LEAST_FROM_GRAM = 1e-6;

    /** Products with V are refined until they are this accurate. */
    private static final double ACCURACY = 1e-12;

    /** The axes that are left out may hold this many times a column's tolerance. */
    private static final double SLACK = 1e3;

    /** Features this far above the median in size, at the square of this condition number, drown the others. */
    private static final double LOPSIDED = 1e3;

    private final Panels panels;

    /** D⁻¹, or nothing if Z is not a data set's columns. */
    private final double[] inverseNorms;

    private final Dense left;

    /** S, with zeros from {@link #rank} on. */
    private final double[] values;

    private final int rank;
    private final double floor;
    private final int refinements;
    private @Nullable RowSpace standardised;

    private RowSpace(Panels panels, double[] inverseNorms, Dense left, double[] values, double floor, boolean refine) {
        this.inverseNorms = inverseNorms;
        this.panels = panels;
        this.left = left;
        this.floor = floor;
        this.values = Arrays.stream(values).map(s -> s > floor ? s : 0).toArray();
        rank = (int) Arrays.stream(this.values).filter(s -> s > 0).count();
        // Each pass gains the factor ε κ.
        refinements = refine ? (int) (Math.log(ACCURACY) / Math.log(EPSILON * condition())) : 0;
    }

    /** The features' row space, if they are many and it is as exact as their own columns. */
    static Axes ofFeatures(Engine engine, Scaled data) {
        int from = data.schema().du();
        int to = data.schema().regressors();
        if (to - from > Math.max(data.rows(), MOST_PLAIN_FEATURES)) {
            double[] tolerances =
                    IntStream.range(from, to).mapToDouble(data::tolerance).toArray();
            RowSpace space = of(
                    data.panels(engine, from, to),
                    data.inverseNorms(from, to),
                    data.freeRows(),
                    Blocks.norm(tolerances),
                    true);
            if (space.keepsEveryColumn(tolerances) && !space.isLopsided(data, from, to)) {
                return space;
            }
        }
        return new Columns(data, from, to);
    }

    /** The targets' row space, if they are many. What is lifted from it shrinks with S, and so needs no refinement. */
    static Axes ofTargets(Engine engine, Scaled data) {
        int from = data.schema().regressors();
        int to = data.schema().width();
        return to - from > Math.max(data.rows(), MOST_PLAIN_TARGETS)
                ? of(data.panels(engine, from, to), data.inverseNorms(from, to), data.freeRows(), 0, false)
                : new Columns(data, from, to);
    }

    /** For a matrix that has at most this rank by construction, as centred rows have one less than their number. */
    static RowSpace of(Panels panels, long mostRank) {
        return of(panels, new double[0], mostRank, 0, false);
    }

    private static RowSpace of(Panels panels, double[] inverseNorms, long mostRank, double tolerance, boolean refine) {
        int size = (int) Math.max(1, Math.min(panels.rows(), mostRank));
        Dense gram = panels.gram();
        try (Workspace workspace = Workspace.open(panels.engine(), 1, panels.rows())) {
            Decompositions.Eigen eigen = Decompositions.eigen(workspace.share(gram));
            double[] values = first(eigen.values().max(0).sqrt(), size);
            Batch vectors = eigen.vectors();
            if (!(Math.pow(values[size - 1] / values[0], 2) >= LEAST_FROM_GRAM)) {
                Decompositions.Svd svd = Decompositions.svd(workspace.share(panels.triangle()));
                values = first(svd.values(), size);
                vectors = svd.v();
            }
            if (!Blocks.row(values).isFinite()) {
                throw new ArithmeticException("the singular values of the rows did not converge");
            }
            Dense left = vectors.block(0, 0, panels.rows(), size).download().get(0);
            return new RowSpace(
                    panels, inverseNorms, left, values, Math.max(tolerance, 4 * EPSILON * Blocks.norm(values)), refine);
        }
    }

    private static double[] first(Batch column, int count) {
        return Arrays.copyOf(column.download().get(0).values(), count);
    }

    private double condition() {
        return rank == 0 ? 1 : values[0] / values[rank - 1];
    }

    /** What is rounding error beside the large columns may be all of a small one. */
    private boolean keepsEveryColumn(double[] tolerances) {
        if (rank == size()) {
            return true;
        }
        double[] lost = panels.squaresAlong(Blocks.columns(left, rank, left.columns() - rank));
        return IntStream.range(0, lost.length).allMatch(j -> Math.sqrt(lost[j]) <= SLACK * tolerances[j]);
    }

    private boolean isLopsided(Scaled data, int from, int to) {
        if (condition() <= LOPSIDED * LOPSIDED) {
            return false;
        }
        double[] norms = IntStream.range(from, to)
                .mapToDouble(data::norm)
                .filter(norm -> norm > 0)
                .sorted()
                .toArray();
        return norms[norms.length - 1] > LOPSIDED * norms[norms.length / 2];
    }

    @Override
    public int size() {
        return values.length;
    }

    @Override
    public Dense coordinates() {
        return Blocks.timesColumns(left, values);
    }

    /** U S⁻¹, the combinations of the rows that give V. */
    Dense mix() {
        return Blocks.timesColumns(
                left, Arrays.stream(values).map(s -> s > 0 ? 1 / s : 0).toArray());
    }

    @Override
    public double tolerance(int axis) {
        return floor;
    }

    @Override
    public Dense expand(Dense x) {
        Dense expanded = roughlyExpanded(x);
        for (int pass = 0; pass < refinements; pass++) {
            expanded = Blocks.sum(expanded, 1, roughlyExpanded(Blocks.sum(x, -1, roughlyProjected(expanded))));
        }
        return expanded;
    }

    @Override
    public Dense project(Dense rows) {
        Dense columns = rows.transpose();
        Dense projected = roughlyProjected(columns);
        for (int pass = 0; pass < refinements; pass++) {
            projected = Blocks.sum(projected, 1, roughlyProjected(Blocks.sum(columns, -1, roughlyExpanded(projected))));
        }
        return projected.transpose();
    }

    private Dense roughlyExpanded(Dense x) {
        return panels.transposeDot(product(mix(), x));
    }

    private Dense roughlyProjected(Dense columns) {
        return product(mix().transpose(), panels.dot(columns));
    }

    @Override
    public double[] columnNorms(Dense rows) {
        double unit = Binade.of(rows);
        Dense scaled = Blocks.dense(Blocks.divided(rows, unit));
        return Arrays.stream(panels.squaresAlong(product(mix(), scaled.transpose())))
                .map(square -> Math.sqrt(square) * unit)
                .toArray();
    }

    @Override
    public double[] errorNorms(double[] errors) {
        double[] norms = new double[size()];
        Arrays.fill(norms, Arrays.stream(errors).max().orElse(0));
        return norms;
    }

    @Override
    public RowSpace standardised() {
        if (standardised == null) {
            double tolerance = Scaled.DEPENDENCE * Math.sqrt(panels.columns());
            standardised = of(panels.times(inverseNorms), new double[0], size(), tolerance, true);
        }
        return standardised;
    }

    @Override
    public Dense standardise(Dense rows) {
        return product(rows, product(mix().transpose(), standardised().coordinates()));
    }

    /** The matrix Z itself. */
    Panels panels() {
        return panels;
    }

    /** a b on the device, for matrices of about n × n. */
    Dense product(Dense a, Dense b) {
        try (Workspace workspace = Workspace.open(panels.engine(), 1, panels.rows())) {
            return workspace.share(a).dot(workspace.share(b)).download().get(0);
        }
    }
}
