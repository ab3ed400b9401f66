package org.rankfit.internal.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.estimate.Method;

/** An estimator with its own parameters, each null if not given. */
public record Recipe(
        Method method, @Nullable Integer rank, @Nullable Double penalty) implements Serializable {
    public Recipe {
        if (rank == null && method.needsRank()) {
            throw new IllegalArgumentException(
                    method.label() + " needs a rank: give it with `Estimator.named(name, rank)`");
        }
        if (rank != null) {
            requireUsed(method, Method::needsRank, "rank");
            Checks.atLeast("rank", rank.intValue(), 0);
        }
        if (penalty != null) {
            requireUsed(method, Method::takesPenalty, "penalty");
            Checks.nonNegative("penalty", penalty);
        }
    }

    public static Recipe of(Method method) {
        return new Recipe(method, null, null);
    }

    public boolean needsSigma() {
        return method.needsSigma(penalty != null);
    }

    private static void requireUsed(Method method, Predicate<Method> uses, String name) {
        if (!uses.test(method)) {
            String users = Arrays.stream(Method.values())
                    .filter(uses)
                    .map(Method::label)
                    .collect(Collectors.joining(", "));
            throw new IllegalArgumentException(method.label() + " takes no " + name + ": leave out `" + name
                    + "`, or choose an estimator that does (" + users + ")");
        }
    }
}
