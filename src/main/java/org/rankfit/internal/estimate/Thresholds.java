package org.rankfit.internal.estimate;

import org.rankfit.internal.seam.Batch;

/** The level below which the paper takes a singular value for noise, which every fit reports. L is log(1/δ). */
public final class Thresholds {
    private static final Problem.Part<Batch> CERTIFIED_RANK =
            Problem.Part.matrix(problem -> ThresholdRank.of(problem, level(problem), Method.ANY_RANK));

    private Thresholds() {}

    /** The paper's ξ = 2σ·width / s_min. */
    public static Batch paper(Problem problem) {
        return problem.sigma().times(2 * width(problem)).times(problem.inverseNorm());
    }

    /** ξ · s_min, or the level of rounding errors if that is higher. */
    static Batch level(Problem problem) {
        return problem.sigma().times(2 * width(problem)).max(problem.roundingLevel());
    }

    /** √q + √dy + √L for regression, and √(q + L) for a system. */
    public static double width(Problem problem) {
        double confidence = problem.conditions().logConfidence();
        return problem.conditions().system()
                ? Math.sqrt(problem.features() + confidence)
                : Math.sqrt(problem.features()) + Math.sqrt(problem.targets()) + Math.sqrt(confidence);
    }

    /** How many singular values of Ā are above the paper's threshold. */
    public static Batch certifiedRank(Problem problem) {
        return problem.get(CERTIFIED_RANK);
    }
}
