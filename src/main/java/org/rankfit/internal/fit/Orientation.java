package org.rankfit.internal.fit;

import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.summary.Schema;

/** Tells a few snapshots of a large field from a long series that was saved with an instant in each column. */
final class Orientation {
    /** Fewer transitions can show no dynamics. */
    private static final int LEAST_TELLING = 8;

    /** With fewer transitions than this, and no dynamics, the rows are more likely the states. */
    private static final int FEW = 20;

    private static final int SAMPLED_STATES = 256;
    private static final double RESEMBLANCE = 0.4;

    /** The leading quarter of the directions explains a quarter by chance, and this much by dynamics. */
    private static final double EXPLAINED = 0.7;

    private Orientation() {}

    /** Whether there are more states than instants, and the order of the rows seems not to be that of time. */
    static boolean looksTransposed(Reduced problem) {
        Schema schema = problem.schema();
        Scaled data = problem.data();
        long transitions = data.moments().count();
        if (!schema.isSystem() || transitions >= schema.dy()) {
            return false;
        }
        if (transitions < LEAST_TELLING) {
            return true;
        }
        if (resemblance(data, schema.dx()) > RESEMBLANCE || explainedByLeading(problem) > EXPLAINED) {
            return false;
        }
        return transitions < FEW || resemblance(data, 1) > RESEMBLANCE;
    }

    /** The mean correlation of a state with the column this far to its right: its next value, or its neighbour. */
    private static double resemblance(Scaled data, int distance) {
        Schema schema = data.schema();
        int step = Math.max(1, schema.dy() / SAMPLED_STATES);
        double sum = 0;
        int count = 0;
        for (int j = schema.du(); j < schema.du() + schema.dy() - 1; j += step) {
            if (!data.isConstant(j) && !data.isConstant(j + distance)) {
                Dense product = Blocks.product(
                        data.columns(j, j + 1).transpose(), data.columns(j + distance, j + distance + 1));
                sum += product.get(0, 0) / data.norm(j) / data.norm(j + distance);
                count++;
            }
        }
        return sum / Math.max(1, count);
    }

    /** The share of the next states that the strongest directions of the present ones explain, and the inputs. */
    private static double explainedByLeading(Reduced problem) {
        Dense projected = problem.features().projected();
        int leading = (int) Math.min(projected.rows(), problem.data().freeRows() / 4);
        double unexplained = Math.hypot(
                Blocks.norm(projected
                        .block(leading, 0, projected.rows() - leading, projected.columns())
                        .values()),
                Blocks.norm(problem.residual().values()));
        Schema schema = problem.schema();
        double total = 0;
        for (int j = schema.regressors(); j < schema.width(); j++) {
            total += Math.pow(problem.data().norm(j), 2);
        }
        return 1 - unexplained * unexplained / total;
    }
}
