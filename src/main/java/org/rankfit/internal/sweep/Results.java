package org.rankfit.internal.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.simulate.Cell;

/**
 * A finished sweep.
 *
 * @param statistics as [cell][estimator]
 * @param backend the name of each backend that computed a part of it, joined by "+"
 * @param seconds the time of all its runs together
 * @param resumedTrials how many trials earlier runs had recorded
 */
public record Results(
        Spec spec,
        List<List<ErrorStatistics>> statistics,
        String backend,
        String device,
        double seconds,
        long resumedTrials) {
    /** A row of the summary. */
    public record Row(Cell cell, Method method, ErrorStatistics statistics) {}

    /** For each cell, a row for each estimator. */
    public List<Row> rows() {
        List<Row> rows = new ArrayList<>();
        for (int c = 0; c < statistics.size(); c++) {
            for (int m = 0; m < spec.methods().size(); m++) {
                rows.add(new Row(
                        spec.cells().get(c),
                        spec.methods().get(m),
                        statistics.get(c).get(m)));
            }
        }
        return rows;
    }

    /** The spec's warnings, and then {@link #failures}. */
    public List<String> warnings() {
        return Stream.concat(spec.warnings().stream(), failures().stream()).toList();
    }

    /** A warning for each estimator with failed trials. */
    public List<String> failures() {
        List<String> warnings = new ArrayList<>();
        for (int m = 0; m < spec.methods().size(); m++) {
            long failed = 0;
            for (List<ErrorStatistics> cell : statistics) {
                failed += cell.get(m).failed();
            }
            if (failed > 0) {
                warnings.add(spec.methods().get(m).label() + " failed in " + failed + " of " + spec.trials()
                        + " trials, which its statistics leave out: X was singular, a number overflowed, or a solver"
                        + " did not converge");
            }
        }
        return warnings;
    }
}
