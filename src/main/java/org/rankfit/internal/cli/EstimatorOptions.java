package org.rankfit.internal.cli;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.rankfit.Estimator;
import org.rankfit.internal.base.Words;
import picocli.CommandLine.Option;

/** The options that choose an estimator. */
final class EstimatorOptions {
    @Option(
            names = "--estimator",
            paramLabel = "NAME",
            completionCandidates = Labels.class,
            description = {
                "shrinkage          the default: accurate, with nothing to tune",
                "tlse, tlse-sharp   thresholded least squares; they certify a rank",
                "lse                plain least squares",
                "rlse, rrr          truncated least squares, reduced-rank regression",
                "rsc                rrr with a rank chosen from the data",
                "nuclear, tnuclear  a nuclear-norm penalty, plain or thresholded",
                "ridge              a penalty on the squared coefficients",
                "pls                partial least squares"
            })
    String label = "shrinkage";

    @Option(
            names = "--rank",
            paramLabel = "K|auto",
            description = "The rank, which rlse and rrr need, the components of pls, or the most that shrinkage keeps."
                    + " With auto, the signal rank that the test finds.")
    @Nullable
    String rank;

    @Option(
            names = "--penalty",
            paramLabel = "MU",
            description = "Replaces the penalty of ridge, rsc, nuclear or tnuclear.")
    @Nullable
    Double penalty;

    static final class Labels implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Estimator.names().iterator();
        }
    }

    Estimator estimator() {
        Estimator estimator = rank == null ? Estimator.named(label) : withRank(rank);
        return penalty == null ? estimator : estimator.withPenalty(penalty);
    }

    private Estimator withRank(String text) {
        if (text.equalsIgnoreCase("auto")) {
            return Estimator.autoRanked(label);
        }
        try {
            return Estimator.named(label, Integer.parseInt(text));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    "--rank must be a whole number or auto, but was " + Words.quote(text), e);
        }
    }
}
