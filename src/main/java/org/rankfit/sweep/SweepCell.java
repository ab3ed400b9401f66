package org.rankfit.sweep;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.Matrix;
import org.rankfit.device.Backend;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.simulate.Setup;

/** One point of a sweep's grid. It is immutable. */
public final class SweepCell {
    private final Cell cell;

    SweepCell(Cell cell) {
        this.cell = cell;
    }

    /** {@return the value of each key that applies, defaults included, as Long, Double, Boolean or String} */
    public Map<String, Object> values() {
        return cell.values();
    }

    /** {@return the true A, dy × dx, which all the cell's trials share and no backend changes} */
    public Matrix coefficients() {
        return SimulatedData.matrix(Setup.of(cell).coefficients());
    }

    /**
     * Draws the rows of one trial. They are those that a sweep uses for it with {@code "sampling": "explicit"}.
     *
     * @param backend where to draw them
     * @param trial the trial's index, from 0
     * @return its X and Y
     * @throws IllegalArgumentException if {@code trial} is negative, or the rows do not fit in memory
     */
    public SimulatedData simulate(Backend backend, long trial) {
        return SimulatedData.draw(DeviceAccess.engine(backend).forSmallJob(), cell, trial);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SweepCell that && cell.equals(that.cell);
    }

    @Override
    public int hashCode() {
        return cell.hashCode();
    }

    @Override
    public String toString() {
        return values().toString();
    }
}
