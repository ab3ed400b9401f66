package org.rankfit.internal.estimate;

import java.io.Serializable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.seam.Batch;

/**
 * An estimator with its own settings, each null if not given. Fits, comparisons and sweeps all run one.
 *
 * @param autoRank whether the rank is that of the signal, which a fit finds and gives to {@link #withRank}
 * @param penalty in the user's units
 */
public record Recipe(
        Method method,
        @Nullable Integer rank,
        boolean autoRank,
        @Nullable Double penalty) implements Serializable {
    public Recipe {
        if (autoRank) {
            requireUsed(method, user -> user.rankRole().takesSignalRank(), "automatic rank", "autoRanked");
        } else if (rank == null && method.rankRole().isRequired()) {
            throw new IllegalArgumentException(
                    method.label() + " needs a rank: give it with `Estimator.named(name, rank)`");
        }
        if (rank != null) {
            requireUsed(method, user -> user.rankRole() != RankRole.NONE, "rank", "rank");
            Checks.atLeast("rank", rank.intValue(), 0);
        }
        if (penalty != null) {
            requireUsed(method, user -> user.penaltyUnits() != null, "penalty", "penalty");
            Checks.nonNegative("penalty", penalty);
        }
    }

    public Recipe(Method method, @Nullable Integer rank, @Nullable Double penalty) {
        this(method, rank, false, penalty);
    }

    public static Recipe of(Method method) {
        return new Recipe(method, null, null);
    }

    public static Recipe auto(Method method) {
        return new Recipe(method, null, true, null);
    }

    /** Takes the rank if the method needs one, and the penalty if it takes one. */
    public static Recipe offering(Method method, int rank, @Nullable Double penalty) {
        return new Recipe(
                method, method.rankRole().isRequired() ? rank : null, method.penaltyUnits() == null ? null : penalty);
    }

    public Recipe withRank(int value) {
        return new Recipe(method, value, penalty);
    }

    public Recipe withPenalty(double value) {
        return new Recipe(method, rank, autoRank, value);
    }

    public boolean needsSigma() {
        return method.needsSigma(penalty != null);
    }

    /** The rank as {@link Method#estimate} takes it. */
    public int rankOrAny() {
        return rank == null ? Method.ANY_RANK : rank;
    }

    /** Takes a value from the user's units to those of each item of a problem. */
    public interface Conversion {
        Batch toProblem(double value, Units units);
    }

    public Estimate estimate(Problem problem, Conversion conversion) {
        Units units = method.penaltyUnits();
        return method.estimate(
                problem, rankOrAny(), penalty == null || units == null ? null : conversion.toProblem(penalty, units));
    }

    private static void requireUsed(Method method, Predicate<Method> uses, String name, String setting) {
        if (!uses.test(method)) {
            throw new IllegalArgumentException(method.label() + " takes no " + name + ": leave out `" + setting
                    + "`, or choose an estimator that does (" + Catalogue.labelsOf(uses) + ")");
        }
    }
}
