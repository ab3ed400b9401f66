package org.rankfit.internal.spark.jobs;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rankfit.Summary;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.summary.Categories;

/**
 * The summary of some partitions, with what was left out of it.
 *
 * @param gaps the jumps in time at which a trajectory was broken
 * @param notes sentences for a fit's warnings
 */
public record Summarised(Summary summary, long droppedRows, long gaps, List<String> notes) implements Serializable {
    static Summarised on(Backend backend, Summary summary, long droppedRows, long gaps) {
        List<String> notes = DeviceAccess.engine(backend).forSmallJob().slowdowns(1).stream()
                .map(reason -> "An executor ran slowly: " + reason + ".")
                .toList();
        return new Summarised(summary, droppedRows, gaps, notes);
    }

    Summarised merge(Backend backend, Summarised other) {
        return new Summarised(
                summary.merge(backend, other.summary),
                droppedRows + other.droppedRows,
                gaps + other.gaps,
                Lists.concat(notes, other.notes).stream().distinct().toList());
    }

    /** A category of one level has no indicator. */
    Summarised with(Categories categories) {
        Map<String, List<String>> varying = new LinkedHashMap<>();
        List<String> sentences = new ArrayList<>(notes);
        categories.levels().forEach((column, levels) -> {
            if (levels.size() > 1) {
                varying.put(column, levels);
            } else {
                sentences.add(
                        "Left out " + Words.quote(column) + ", which is always " + Words.quote(levels.get(0)) + ".");
            }
        });
        return new Summarised(summary.withLevels(varying), droppedRows, gaps, List.copyOf(sentences));
    }
}
