package org.rankfit.internal.rank;

import java.io.Serializable;
import java.util.List;

/**
 * What the rank test found.
 *
 * @param steps one for each direction tested, through the first that fails
 * @param noiseless whether the rank was read off data without noise, and not tested
 */
public record SignalRank(int rank, List<Step> steps, boolean noiseless) implements Serializable {
    /**
     * The test of one direction.
     *
     * @param strength its statistic over the level that noise exceeds with probability δ
     */
    public record Step(double pValue, double strength) implements Serializable {}

    public SignalRank {
        steps = List.copyOf(steps);
    }
}
