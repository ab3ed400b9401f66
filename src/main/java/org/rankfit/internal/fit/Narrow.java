package org.rankfit.internal.fit;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/** A data set's factor [inputs | features | targets], with each of the three along its {@link Axes}. */
final class Narrow {
    /** From about this many operations on, a QR on the device beats an {@link Elimination}. */
    private static final double LEAST_DEVICE_WORK = 2e6;

    private final Scaled data;
    private final Axes inputs;
    private final Axes features;
    private final Axes targets;

    /** The factor; or null while it is the triangle of the data, which is then not copied whole. */
    private final @Nullable Dense own;

    private final boolean triangular;

    Narrow(Engine engine, Scaled data) {
        this.data = data;
        inputs = new Axes.Columns(data, 0, data.schema().du());
        features = RowSpace.ofFeatures(engine, data);
        targets = RowSpace.ofTargets(engine, data);
        if (data.rows() == data.schema().width()) {
            own = null;
            triangular = true;
        } else {
            Dense rows = Blocks.beside(inputs.coordinates(), features.coordinates(), targets.coordinates());
            // The triangle is square, so it must not be much larger than the rows.
            triangular = data.freeRows() >= regressors()
                    && width() <= 3L * rows.rows()
                    && (double) rows.rows() * regressors() * width() >= LEAST_DEVICE_WORK;
            own = triangular ? triangle(engine, rows) : rows;
        }
    }

    private static Dense triangle(Engine engine, Dense rows) {
        try (Workspace workspace = Workspace.open(engine, 1, rows.columns())) {
            return Decompositions.triangularize(workspace.share(rows))
                    .download()
                    .get(0);
        }
    }

    Scaled data() {
        return data;
    }

    Axes inputs() {
        return inputs;
    }

    Axes features() {
        return features;
    }

    Axes targets() {
        return targets;
    }

    int regressors() {
        return inputs.size() + features.size();
    }

    int width() {
        return regressors() + targets.size();
    }

    int rows() {
        return own == null ? data.rows() : own.rows();
    }

    /** A copy of a block of the factor. */
    Dense block(int firstRow, int firstColumn, int height, int width) {
        return own == null
                ? data.block(firstRow, firstColumn, height, width)
                : own.block(firstRow, firstColumn, height, width);
    }

    /** How much of a column can be rounding error. */
    double tolerance(int column) {
        if (column < inputs.size()) {
            return inputs.tolerance(column);
        }
        return column < regressors()
                ? features.tolerance(column - inputs.size())
                : targets.tolerance(column - regressors());
    }

    /** Whether the factor is a triangle in which nothing rules out independent regressors. */
    boolean couldBeIndependent() {
        return triangular
                && data.freeRows() >= regressors()
                && IntStream.range(0, features.isRotated() ? inputs.size() : regressors())
                        .noneMatch(data::isConstant);
    }
}
