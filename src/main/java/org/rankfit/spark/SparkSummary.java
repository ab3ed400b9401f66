package org.rankfit.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.rankfit.Summary;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.spark.jobs.Summarised;

/** The summary of a Dataset, with what was left out of it. It is immutable, and safe to share between threads. Its serialised form is for transport between JVMs with the same version of rankfit. */
public final class SparkSummary implements Serializable {
    private static final long serialVersionUID = 1;

    /** The summary and the counts. */
    private final Summarised rows;

    SparkSummary(Summarised rows) {
        this.rows = rows;
    }

    /** {@return the summary, which serves fits with any estimator without another pass over the data} */
    public Summary summary() {
        return rows.summary();
    }

    /** {@return the number of rows that were dropped for a null or NaN} */
    public long droppedRows() {
        return rows.droppedRows();
    }

    /** {@return the number of gaps in time at which a trajectory was broken; 0 for a regression} */
    public long gaps() {
        return rows.gaps();
    }

    /** {@return a sentence for each of those two counts that is not 0, for a category that was left out, and for a slow executor, as for {@link org.rankfit.Fit#withAddedWarnings}} */
    public List<String> warnings() {
        List<String> sentences = new ArrayList<>();
        if (droppedRows() > 0) {
            sentences.add("Dropped " + Words.count(droppedRows(), "row") + " with missing values.");
        }
        if (gaps() > 0) {
            sentences.add("Broke the trajectories at " + Words.count(gaps(), "gap") + " in time.");
        }
        sentences.addAll(rows.notes());
        return List.copyOf(sentences);
    }

    /** {@return the sizes and the counts} */
    @Override
    public String toString() {
        return summary() + "; dropped rows: " + droppedRows() + ", gaps: " + gaps();
    }
}
