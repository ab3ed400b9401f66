package org.rankfit.internal.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.rankfit.internal.simulate.Cell;

/**
 * A finished sweep.
 *
 * @param statistics as [cell][estimator]
 * @param backend the name of each backend that computed a part of it, joined by "+"
 * @param seconds the time of all its runs together
 * @param resumedTrials how many trials earlier runs had recorded
 * @param notes warnings about this run's machine, and not about the results
 */
public record Results(
        Spec spec,
        List<List<ErrorStatistics>> statistics,
        String backend,
        String device,
        double seconds,
        long resumedTrials,
        List<String> notes) {
    /** A row of the summary. */
    public record Row(Cell cell, String estimator, ErrorStatistics statistics) {}

    /** For each cell, a row for each estimator. */
    public List<Row> rows() {
        List<Row> rows = new ArrayList<>();
        for (int c = 0; c < statistics.size(); c++) {
            for (int m = 0; m < spec.estimators().size(); m++) {
                rows.add(new Row(
                        spec.cells().get(c),
                        spec.estimators().get(m),
                        statistics.get(c).get(m)));
            }
        }
        return rows;
    }

    /** The spec's warnings, and then {@link #runWarnings}. */
    public List<String> warnings() {
        return Stream.concat(spec.warnings().stream(), runWarnings().stream()).toList();
    }

    /** The notes, and a warning for each estimator with failed trials. */
    public List<String> runWarnings() {
        List<String> warnings = new ArrayList<>(notes);
        for (int m = 0; m < spec.estimators().size(); m++) {
            long failed = 0;
            for (List<ErrorStatistics> cell : statistics) {
                failed += cell.get(m).failed();
            }
            if (failed > 0) {
                warnings.add(spec.estimators().get(m) + " failed in " + failed + " of " + spec.trials()
                        + " trials, which its statistics leave out: X was singular, a number overflowed, or a solver"
                        + " did not converge");
            }
        }
        return warnings;
    }
}
