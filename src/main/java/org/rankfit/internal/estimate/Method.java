package org.rankfit.internal.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;

/** The estimators. */
public enum Method {
    SHRINKAGE,
    TLSE,
    TLSE_SHARP,
    LSE,
    RLSE,
    RRR,
    RSC,
    NUCLEAR,
    TNUCLEAR;

    /** The name in commands, specs and model files. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static List<String> labels() {
        return Arrays.stream(values()).map(Method::label).toList();
    }

    public static Method named(String label) {
        int index = labels().indexOf(label);
        if (index < 0) {
            throw new IllegalArgumentException(
                    "estimator must be one of " + String.join(", ", labels()) + ", but was '" + label + "'");
        }
        return values()[index];
    }

    public boolean needsRank() {
        return this == RLSE || this == RRR;
    }

    public boolean takesPenalty() {
        return this == RSC || this == NUCLEAR || this == TNUCLEAR;
    }

    /** Whether it cannot run when σ is neither known nor estimable. */
    public boolean needsSigma(boolean penaltyGiven) {
        return this == TLSE || this == TLSE_SHARP || (takesPenalty() && !penaltyGiven);
    }

    /**
     * Runs on every item.
     *
     * @param rank read only if {@link #needsRank()}
     * @param penalty 1 × 1, or null for the default; read only if {@link #takesPenalty()}
     */
    public Estimate estimate(Problem problem, int rank, @Nullable Batch penalty) {
        return switch (this) {
            case SHRINKAGE -> Shrinkage.estimate(problem);
            case TLSE -> Truncations.thresholded(problem, Thresholds::paper);
            case TLSE_SHARP -> Truncations.thresholded(problem, Thresholds::sharp);
            case LSE -> Truncations.none(problem);
            case RLSE -> Truncations.rankConstrained(problem, rank);
            case RRR -> Truncations.reducedRank(problem, rank);
            case RSC ->
                Truncations.rankSelected(problem, penalty != null ? penalty : Thresholds.selectionPenalty(problem));
            case NUCLEAR -> nuclear(problem, penalty);
            case TNUCLEAR -> Nuclear.threshold(problem, nuclear(problem, penalty));
        };
    }

    private static Estimate nuclear(Problem problem, @Nullable Batch penalty) {
        return penalty == null ? problem.nuclear() : Nuclear.estimate(problem, penalty);
    }
}
