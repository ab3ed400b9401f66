package org.rankfit.internal.cli;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.rankfit.Estimator;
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
            paramLabel = "K",
            description =
                    "The rank of rlse and rrr, the components of pls, or the most directions that shrinkage keeps.")
    @Nullable
    Integer rank;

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
        Estimator estimator = rank == null ? Estimator.named(label) : Estimator.named(label, rank);
        return penalty == null ? estimator : estimator.withPenalty(penalty);
    }
}
