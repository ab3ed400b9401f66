package org.rankfit.internal.spark.jobs;

import java.io.Serializable;
import java.util.List;
import org.rankfit.Summary;
import org.rankfit.device.Backend;
import org.rankfit.internal.seam.Engine;

/**
 * The summary of some partitions, with what was left out of it.
 *
 * @param gaps the jumps in time at which a trajectory was broken
 * @param slowdowns why an executor was slower than it should be
 */
public record Summarised(Summary summary, long droppedRows, long gaps, List<String> slowdowns) implements Serializable {
    static Summarised on(Backend backend, Summary summary, long droppedRows, long gaps) {
        return new Summarised(
                summary, droppedRows, gaps, Engine.of(backend).forSmallJob().slowdowns(1));
    }

    Summarised merge(Backend backend, Summarised other) {
        return new Summarised(
                summary.merge(backend, other.summary),
                droppedRows + other.droppedRows,
                gaps + other.gaps,
                Lists.concat(slowdowns, other.slowdowns).stream().distinct().toList());
    }
}
