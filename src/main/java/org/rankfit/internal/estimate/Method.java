package org.rankfit.internal.estimate;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;

/**
 * An estimator: its algebra, and all that fits, comparisons and sweeps ask about it. Each is a record without
 * components, in a file of its own, and {@link Catalogue} lists them.
 */
public interface Method extends Serializable {
    /** The rank of a call that was given none. */
    int ANY_RANK = Integer.MAX_VALUE;

    /** The name in commands, specs and model files. */
    String label();

    /**
     * Runs on every item.
     *
     * @param rank in the sense of {@link #rankRole()}
     * @param penalty 1 × 1, in the problem's units; null for the estimator's own choice
     */
    Estimate estimate(Problem problem, int rank, @Nullable Batch penalty);

    default RankRole rankRole() {
        return RankRole.NONE;
    }

    /** Null if it takes no penalty. */
    default @Nullable Units penaltyUnits() {
        return null;
    }

    /** Whether it cannot run when σ is neither known nor estimable. */
    default boolean needsSigma(boolean penaltyGiven) {
        return false;
    }

    /** Whether it reads the residuals' scatter off its diagonal, which costs a product of the targets. */
    default boolean readsWholeScatter() {
        return false;
    }

    /** Whether rotating the features or the targets only rotates the estimate, so that a simulation may pick their basis. */
    default boolean commutesWithRotations() {
        return true;
    }

    /** Whether changing one feature's unit can change the predictions much. */
    default boolean dependsOnFeatureUnits() {
        return true;
    }

    /** Whether the targets share a choice, such as of a rank, in which the large ones outvote the small. */
    default boolean poolsTargets() {
        return true;
    }

    /** Whether its estimate is Ā, whose errors have a known law and so standard errors. */
    default boolean isUnbiased() {
        return false;
    }

    /** Whether a system's estimate is moved towards least squares if it is markedly less stable than that. */
    default boolean guardsStability() {
        return false;
    }

    /** About how many times the work of a direct method it takes. */
    default int relativeCost() {
        return 1;
    }

    /** Rises whenever the results change, so that a resumed sweep does not mix two versions. */
    default int revision() {
        return 1;
    }

    /** What a comparison tries on data of this extent. */
    default List<Recipe> candidates(Extent extent) {
        return rankRole().isRequired()
                ? ranksUpTo(rankRole().most(extent.features(), extent.targets()))
                : List.of(Recipe.of(this));
    }

    /** A recipe for every rank up to 16, and then in steps of a quarter. */
    default List<Recipe> ranksUpTo(int most) {
        return IntStream.concat(
                        IntStream.iterate(1, rank -> rank < most, rank -> rank + (rank < 16 ? 1 : rank / 4)),
                        IntStream.of(Math.max(1, most)))
                .mapToObj(rank -> new Recipe(this, rank, null))
                .toList();
    }

    /** The theorem that bounds its error, or null if none covers this use. */
    default @Nullable Guarantee guarantee(Recipe recipe, boolean system) {
        return null;
    }

    /** The root of that bound, 1 × 1; null also where it follows from the estimate's threshold. */
    default @Nullable Batch errorNorm(Problem problem, int rank) {
        return null;
    }

    /**
     * Why it found the rank 0 though least squares did not, and what to try: the end of a sentence.
     *
     * @param threshold as the user should see it; empty if there is none
     */
    default String whyNothing(String threshold, boolean standardized) {
        return "the features explain nothing of the targets.";
    }
}
