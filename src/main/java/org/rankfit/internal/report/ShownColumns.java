package org.rankfit.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.Fit;
import org.rankfit.SystemFit;

/** What a page calls a fit's columns, and which of many it shows. */
final class ShownColumns {
    private ShownColumns() {}

    static String features(Fit fit) {
        return fit instanceof SystemFit system
                ? system.lags() > 1 ? "present and past states" : "present states"
                : "features";
    }

    static String targets(Fit fit) {
        return fit instanceof SystemFit ? "next states" : "targets";
    }

    static List<String> targetNames(Fit fit, int[] indices) {
        String suffix = fit instanceof SystemFit ? "[t+1]" : "";
        return Arrays.stream(indices)
                .mapToObj(i -> fit.targets().get(i) + suffix)
                .toList();
    }

    static List<String> featureNames(Fit fit, int[] indices) {
        return Arrays.stream(indices).mapToObj(fit.features()::get).toList();
    }

    /** The indices of the largest values, from the largest down. */
    static int[] largest(double[] values, int most) {
        return IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -values[i]))
                .limit(most)
                .mapToInt(i -> i)
                .toArray();
    }

    static double[] pick(double[] values, int[] indices) {
        return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
    }
}
