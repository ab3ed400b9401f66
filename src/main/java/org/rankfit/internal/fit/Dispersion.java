package org.rankfit.internal.fit;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.estimate.Estimate;
import org.rankfit.internal.estimate.Problem;
import org.rankfit.internal.seam.Batch;

/**
 * What the device found about one estimate's uncertainty, in scaled units. Each part is null where it is not needed.
 *
 * @param inverse R⁻¹
 * @param scatter of the least-squares residuals, dy × dy
 * @param heldOutNorms the root mean square error that the estimator expects of each target in new rows, 1 × dy
 * @param spent see {@link Estimate#spent}
 */
record Dispersion(
        @Nullable Dense inverse,
        @Nullable Dense scatter,
        @Nullable Dense heldOutNorms,
        @Nullable Double spent) {
    /** Asks for the parts that {@link Uncertainties} will read. */
    static List<Dispersion> of(Problem problem, Estimate estimate, List<Reduced> items, boolean wholeScatter) {
        List<Dense> inverses = items.stream().anyMatch(Uncertainties::needsInverse)
                ? problem.inverse().download()
                : null;
        List<Dense> scatters = wholeScatter && Uncertainties.holdsCovariance(items.get(0))
                ? scatter(problem, items).download()
                : null;
        Batch heldOut = estimate.heldOut();
        List<Dense> errors = heldOut == null ? null : heldOut.download();
        double[] spent = estimate.spent() == null ? null : estimate.spent().downloadScalars();
        return IntStream.range(0, items.size())
                .mapToObj(i -> new Dispersion(
                        inverses == null ? null : inverses.get(i),
                        scatters == null ? null : scatters.get(i),
                        errors == null
                                ? null
                                : Blocks.row(items.get(i).targets().columnNorms(errors.get(i))),
                        spent == null ? null : spent[i]))
                .toList();
    }

    /** For a data set in which no feature varies. */
    static Dispersion withoutFeatures(Reduced item, boolean wholeScatter) {
        Dense residual = item.residual();
        boolean wanted = wholeScatter && Uncertainties.holdsCovariance(item);
        return new Dispersion(
                new Dense(0, 0), wanted ? Blocks.product(residual.transpose(), residual) : null, null, null);
    }

    private static Batch scatter(Problem problem, List<Reduced> items) {
        Batch known = problem.conditions().residualScatter();
        return known != null
                ? known
                : Staging.uploadPadded(
                                problem.workspace(),
                                items.stream().map(Reduced::residual).toList())
                        .gram();
    }
}
