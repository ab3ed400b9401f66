package org.rankfit.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Every estimator. */
public final class Catalogue {
    private static final List<Method> REGISTERED = new ArrayList<>();

    public static final Method SHRINKAGE = register(new Shrinkage());
    public static final Method TLSE = register(new Thresholded());
    public static final Method TLSE_SHARP = register(new SharpThresholded());
    public static final Method LSE = register(new LeastSquares());
    public static final Method RLSE = register(new RankConstrained());
    public static final Method RRR = register(new ReducedRank());
    public static final Method RSC = register(new RankSelection());
    public static final Method NUCLEAR = register(new Nuclear());
    public static final Method TNUCLEAR = register(new ThresholdedNuclear());
    public static final Method RIDGE = register(new Ridge());
    public static final Method PLS = register(new PartialLeastSquares());

    private Catalogue() {}

    private static Method register(Method method) {
        REGISTERED.add(method);
        return method;
    }

    public static List<Method> all() {
        return List.copyOf(REGISTERED);
    }

    public static List<String> labels() {
        return REGISTERED.stream().map(Method::label).toList();
    }

    /** The labels of some, for a message. */
    public static String labelsOf(Predicate<Method> wanted) {
        return REGISTERED.stream().filter(wanted).map(Method::label).collect(Collectors.joining(", "));
    }

    public static Method named(String label) {
        int index = labels().indexOf(label);
        if (index < 0) {
            throw new IllegalArgumentException(
                    "estimator must be one of " + String.join(", ", labels()) + ", but was '" + label + "'");
        }
        return REGISTERED.get(index);
    }
}
