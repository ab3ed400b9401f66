package org.rankfit.internal.estimate;

import org.rankfit.internal.seam.Batch;

/** The levels below which a singular value is taken for noise. L is log(1/δ), and Z = Ā − A. */
public final class Thresholds {
    private Thresholds() {}

    /** The paper's ξ = 2σ·width / s_min. */
    public static Batch paper(Problem problem) {
        return problem.sigma().times(2 * width(problem)).times(problem.inverseNorm());
    }

    /** √q + √dy + √L for regression, and √(q + L) for a system. */
    public static double width(Problem problem) {
        double confidence = problem.conditions().logConfidence();
        return problem.conditions().system()
                ? Math.sqrt(problem.features() + confidence)
                : Math.sqrt(problem.features()) + Math.sqrt(problem.targets()) + Math.sqrt(confidence);
    }

    /** ξ = σ(√tr (XᵀX)⁻¹ + (√dy + √(2L)) / s_min), which bounds ‖Z‖₂ by Gordon's inequality. */
    public static Batch sharp(Problem problem) {
        double width = Math.sqrt(problem.targets())
                + Math.sqrt(2 * problem.conditions().logConfidence());
        Batch spread = problem.inverse().sumOfSquares().sqrt();
        return problem.sigma().times(spread.plus(problem.inverseNorm().times(width)));
    }

    /** μ = 2σ²(dy + q), for the squared singular values of the fitted values. */
    static Batch selectionPenalty(Problem problem) {
        return problem.sigma().square().times(2.0 * (problem.targets() + problem.features()));
    }
}
