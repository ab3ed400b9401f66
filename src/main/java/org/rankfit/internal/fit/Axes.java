package org.rankfit.internal.fit;

import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;

/**
 * The inputs, the features or the targets as Z = C Vᵀ, where V has orthonormal columns. Columns that outnumber the rows
 * by enough are taken in their {@link RowSpace}, and all others as they are, with V = I.
 */
sealed interface Axes permits Axes.Columns, RowSpace {
    /** The number of columns of C. */
    int size();

    /** A copy of C. */
    Dense coordinates();

    /** How much of a column of C can be rounding error. */
    double tolerance(int axis);

    /** V x. */
    Dense expand(Dense x);

    /** rows · V. */
    Dense project(Dense rows);

    /** The norms of the columns of rows · Vᵀ. */
    double[] columnNorms(Dense rows);

    /** At least the norms along the axes of independent errors with these norms in the columns. */
    double[] errorNorms(double[] errors);

    /** The axes V_s of Z D⁻¹, whose columns have the norm 1 or 0. Only their V is meant. */
    Axes standardised();

    /** rows · Vᵀ D⁻¹ V_s: combinations of the rows of Z, as the same ones of Z D⁻¹ along its axes. */
    Dense standardise(Dense rows);

    /** Whether V is not the identity. */
    default boolean isRotated() {
        return this instanceof RowSpace;
    }

    /** Some columns as they are. */
    record Columns(Scaled data, int from, int to) implements Axes {
        @Override
        public int size() {
            return to - from;
        }

        @Override
        public Dense coordinates() {
            return data.columns(from, to);
        }

        @Override
        public double tolerance(int axis) {
            return data.tolerance(from + axis);
        }

        @Override
        public Dense expand(Dense x) {
            return x;
        }

        @Override
        public Dense project(Dense rows) {
            return rows;
        }

        @Override
        public double[] columnNorms(Dense rows) {
            return Blocks.columnNorms(rows);
        }

        @Override
        public double[] errorNorms(double[] errors) {
            return errors;
        }

        @Override
        public Axes standardised() {
            return this;
        }

        @Override
        public Dense standardise(Dense rows) {
            return Blocks.timesColumns(rows, data.inverseNorms(from, to));
        }
    }
}
