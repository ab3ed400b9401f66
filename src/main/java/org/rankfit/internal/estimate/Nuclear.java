package org.rankfit.internal.estimate;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;

/** The minimiser of ‖Y − X Aᵀ‖²_F/(2n) + μ‖A‖_nuclear. */
record Nuclear() implements Method {
    private static final Problem.Part<Estimate> AT_DEFAULT_PENALTY =
            new Problem.Part<>(Estimate.class, problem -> NuclearSolver.solve(problem, defaultPenalty(problem)));

    @Override
    public String label() {
        return "nuclear";
    }

    @Override
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        return penalty == null ? problem.get(AT_DEFAULT_PENALTY) : NuclearSolver.solve(problem, penalty);
    }

    /** μ = 10σ √λmax(Σ̂) (√((q + dy)/n) + √(log(1/(2δ))/(2n))). The last term vanishes for δ ≥ ½. */
    private static Batch defaultPenalty(Problem problem) {
        double confidence = Math.max(0, problem.conditions().logConfidence() - Math.log(2));
        double width = Math.sqrt(problem.features() + problem.targets()) + Math.sqrt(confidence / 2);
        Batch largest = Decompositions.spectralNorm(problem.r());
        return problem.sigma()
                .times(10 * width)
                .times(largest)
                .over(problem.conditions().samples());
    }

    @Override
    public Units penaltyUnits() {
        return new Units(1, 1);
    }

    @Override
    public boolean needsSigma(boolean penaltyGiven) {
        return !penaltyGiven;
    }

    @Override
    public int relativeCost() {
        return 10;
    }

    @Override
    public String whyNothing(String threshold, boolean standardized) {
        return Advice.PENALTY_TOO_LARGE;
    }
}
