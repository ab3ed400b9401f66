package org.rankfit.sweep;

import java.nio.DoubleBuffer;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.TrialData;

/** The rows of one trial, Y = X Aᵀ + noise, with the A of {@link SweepCell#coefficients()}. It is immutable. */
public final class SimulatedData {
    private final Matrix x;
    private final Matrix y;
    private final boolean system;

    private SimulatedData(Matrix x, Matrix y, boolean system) {
        this.x = x;
        this.y = y;
        this.system = system;
    }

    static SimulatedData draw(Engine engine, Cell cell, long trial) {
        // X and Y are held twice while they are copied.
        Checks.elements("the data of n = " + cell.n() + " rows", cell.n(), 2L * cell.dx() + 2L * cell.dy());
        int rows = (int) cell.n();
        DoubleBuffer x = DoubleBuffer.allocate(rows * cell.dx());
        DoubleBuffer y = DoubleBuffer.allocate(rows * cell.dy());
        TrialData.forEachChunk(engine, cell, trial, (features, targets) -> {
            x.put(features.values());
            y.put(targets.values());
        });
        return new SimulatedData(
                Matrix.ofRowMajor(rows, cell.dx(), x.array()),
                Matrix.ofRowMajor(rows, cell.dy(), y.array()),
                cell.isSystem());
    }

    static Matrix matrix(Dense dense) {
        return Matrix.ofRowMajor(dense.rows(), dense.columns(), dense.values());
    }

    /** {@return the features, n × dx; for a system, the state before each transition} */
    public Matrix x() {
        return x;
    }

    /** {@return the targets, n × dy; for a system, the state after each transition} */
    public Matrix y() {
        return y;
    }

    /**
     * Returns a system's trajectory.
     *
     * @return its n + 1 states as rows, of which the first is zero
     * @throws IllegalStateException if the cell is not a system
     */
    public Matrix states() {
        if (!system) {
            throw new IllegalStateException("only the system scenario has states: use x() and y()");
        }
        DoubleBuffer states = DoubleBuffer.allocate((y.rows() + 1) * y.columns());
        return Matrix.ofRowMajor(
                y.rows() + 1,
                y.columns(),
                states.position(y.columns()).put(y.toRowMajor()).array());
    }
}
