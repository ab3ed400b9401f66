package org.rankfit.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.rankfit.Summary;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Words;

/** The summary of a Dataset, with what was left out of it. It is immutable, and safe to share between threads. */
public final class SparkSummary implements Serializable {
    private static final long serialVersionUID = 1;

    /** The rows that were kept. */
    private final Summary summary;

    /** The rows with a missing value. */
    private final long droppedRows;

    /** The jumps in time. */
    private final long gaps;

    SparkSummary(Summary summary, long droppedRows, long gaps) {
        this.summary = summary;
        this.droppedRows = droppedRows;
        this.gaps = gaps;
    }

    /** {@return the summary, which serves fits with any estimator without another pass over the data} */
    public Summary summary() {
        return summary;
    }

    /** {@return the number of rows that were dropped for a null or NaN} */
    public long droppedRows() {
        return droppedRows;
    }

    /** {@return the number of gaps in time at which a trajectory was broken; 0 for a regression} */
    public long gaps() {
        return gaps;
    }

    /** {@return a sentence for each of those two counts that is not 0, as for {@link org.rankfit.Fit#withAddedWarnings}} */
    public List<String> warnings() {
        List<String> sentences = new ArrayList<>();
        if (droppedRows > 0) {
            sentences.add("Dropped " + Words.count(droppedRows, "row") + " with missing values.");
        }
        if (gaps > 0) {
            sentences.add("Broke the trajectories at " + Words.count(gaps, "gap") + " in time.");
        }
        return List.copyOf(sentences);
    }

    SparkSummary merge(Backend backend, SparkSummary other) {
        return new SparkSummary(
                summary.merge(backend, other.summary), droppedRows + other.droppedRows, gaps + other.gaps);
    }

    /** {@return the sizes and the counts} */
    @Override
    public String toString() {
        return summary + "; dropped rows: " + droppedRows + ", gaps: " + gaps;
    }
}
