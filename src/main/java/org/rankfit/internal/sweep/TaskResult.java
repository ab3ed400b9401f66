package org.rankfit.internal.sweep;

import java.io.Serializable;
import java.util.List;
import org.rankfit.internal.simulate.Outcomes;

/**
 * What a task gives back.
 *
 * @param subtrees for each estimator, the parts of its {@link Tally}
 * @param outcomes empty unless the task is {@link Task#perTrial}
 */
public record TaskResult(Task task, List<List<ErrorStatistics>> subtrees, List<Outcomes> outcomes)
        implements Serializable {}
