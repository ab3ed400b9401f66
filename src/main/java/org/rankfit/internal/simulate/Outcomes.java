package org.rankfit.internal.simulate;

import java.io.Serializable;
import org.rankfit.internal.base.Dense;

/** Each estimator's relative error and rank in consecutive trials of a cell. Both are NaN where it failed. */
public final class Outcomes implements Serializable {
    private static final long serialVersionUID = 1;

    private final long first;
    private final Dense table;

    Outcomes(long first, int count, int methods) {
        this.first = first;
        this.table = new Dense(count, 2 * methods);
    }

    /** The index of the trial at place 0. */
    public long first() {
        return first;
    }

    public int count() {
        return table.rows();
    }

    /** ‖Â − A‖²_F / ‖A‖²_F. */
    public double error(int place, int method) {
        return table.get(place, 2 * method);
    }

    public double rank(int place, int method) {
        return table.get(place, 2 * method + 1);
    }

    void set(int place, double[] errorsAndRanks) {
        for (int j = 0; j < table.columns(); j += 2) {
            boolean failed = !Double.isFinite(errorsAndRanks[j] + errorsAndRanks[j + 1]);
            table.set(place, j, failed ? Double.NaN : errorsAndRanks[j]);
            table.set(place, j + 1, failed ? Double.NaN : errorsAndRanks[j + 1]);
        }
    }
}
