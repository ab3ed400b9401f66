package org.rankfit.sweep;

import org.rankfit.internal.sweep.Results;

/**
 * One estimator's statistics in one cell. It is immutable.
 *
 * <p>A trial's error is ‖Â − A‖²_F / ‖A‖²_F, unless the sweep has {@link Sweep#withMetric its own metric}. The statistics leave out the trials that {@link #failed()}, and are NaN if
 * none is left.
 */
public final class SweepRow {
    private final Results.Row row;
    private final boolean countsRanks;

    SweepRow(Results.Row row, boolean countsRanks) {
        this.countsRanks = countsRanks;
        this.row = row;
    }

    /** {@return the cell} */
    public SweepCell cell() {
        return new SweepCell(row.cell());
    }

    /** {@return the estimator's name} */
    public String estimator() {
        return row.estimator();
    }

    /** {@return the number of trials, with those that failed} */
    public long trials() {
        return row.statistics().trials();
    }

    /** {@return the trials with no estimate: X was singular, a number overflowed, or a solver did not converge} */
    public long failed() {
        return row.statistics().failed();
    }

    /** {@return the mean error} */
    public double errorMean() {
        return row.statistics().errorMean();
    }

    /** {@return the errors' sample standard deviation, which is NaN for one trial} */
    public double errorSd() {
        return row.statistics().errorSd();
    }

    /** {@return the largest error} */
    public double errorMax() {
        return row.statistics().errorMax();
    }

    /** {@return the mean rank of the estimates} */
    public double rankMean() {
        return row.statistics().rankMean();
    }

    /** {@return the share of the trials in which the rank was the true one} It is NaN unless the spec has {@code rankTest}. */
    public double exactRankShare() {
        return countsRanks ? row.statistics().exactShare() : Double.NaN;
    }

    /** {@return the share of the trials in which the rank was too high} It is NaN unless the spec has {@code rankTest}. */
    public double excessRankShare() {
        return countsRanks ? row.statistics().excessShare() : Double.NaN;
    }

    @Override
    public String toString() {
        return estimator() + " has mean error " + errorMean() + " and mean rank " + rankMean() + " at " + cell();
    }
}
