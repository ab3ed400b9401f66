package org.rankfit.sweep;

import java.util.List;
import org.rankfit.internal.sweep.Overview;
import org.rankfit.internal.sweep.Results;

/** A finished sweep. It is immutable. */
public final class SweepResult {
    private final Results results;
    private final List<SweepRow> rows;

    SweepResult(Results results) {
        this.results = results;
        this.rows = results.rows().stream()
                .map(row -> new SweepRow(row, results.spec().testsRank()))
                .toList();
    }

    /** {@return the rows of summary.csv: for each cell, one for each estimator} */
    public List<SweepRow> rows() {
        return rows;
    }

    /** {@return the backend's name; if a resumed sweep ran on several, their names joined by {@code +}} */
    public String backend() {
        return results.backend();
    }

    /** {@return the wall time of the trials in seconds, with that of the runs that this one resumed} */
    public double seconds() {
        return results.seconds();
    }

    /** {@return the spec's warnings, any about a slow backend or a folder without locks, and one for each estimator with failed trials} */
    public List<String> warnings() {
        return results.warnings();
    }

    @Override
    public String toString() {
        return new Overview(results).effort();
    }
}
