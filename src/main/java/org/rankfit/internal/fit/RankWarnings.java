package org.rankfit.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Digits;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.rank.RowChecks;
import org.rankfit.internal.rank.SignalRank;
import org.rankfit.internal.summary.Rows;
import org.rankfit.internal.summary.Schema;

/** Where the data shows that the rank test's assumptions fail. */
final class RankWarnings {
    private static final String TOO_HIGH = "The signal rank may be too high, as ";

    /** Dickey and Fuller's n (1 − ρ) stays below about this for 19 random walks in 20. */
    private static final double UNIT_ROOT = 14;

    /** A series too short to tell from a random walk is suspect only from this radius on. */
    private static final double PERSISTENT = 0.9;

    private static final int LEAST_DEGREES = 20;

    /** The residuals of more targets would cost time, and show no more. */
    private static final int MOST_TARGETS = 32;

    /** One direction with a p-value below this is real, whatever the noise does. */
    private static final double BEYOND_DOUBT = 1e-6;

    private final Solution solution;
    private final Reduced problem;
    private final Schema schema;
    private final List<String> sentences = new ArrayList<>();

    private RankWarnings(Solution solution) {
        this.solution = solution;
        problem = solution.problem();
        schema = problem.schema();
    }

    /** The first rows are null if only their summary is left. */
    static List<String> about(
            Solution solution, Model model, SignalRank signal, Recipe asked, @Nullable Rows firstRows) {
        RankWarnings warnings = new RankWarnings(solution);
        if (signal.rank() == 0 && asked.autoRank()) {
            warnings.sentences.add(
                    "No direction stands out from the noise, so `autoRanked` makes the coefficients zero.");
        }
        if (!asked.method().equals(model.settings().recipe().method())) {
            warnings.sentences.add(asked.method().label()
                    + " would keep fewer directions than the test found, so `autoRanked` has fitted rrr.");
        }
        boolean certain = signal.steps().size() == 1 && signal.steps().get(0).pValue() < BEYOND_DOUBT;
        if (signal.noiseless()) {
            warnings.checkExactFit(firstRows);
        } else if (!certain && model.schema().isSystem()) {
            warnings.checkUnitRoot(model);
        } else if (!certain && firstRows != null) {
            warnings.checkResiduals(firstRows);
        }
        return warnings.sentences;
    }

    private void checkExactFit(@Nullable Rows rows) {
        if (problem.degrees() == 0) {
            sentences.add("The targets span far fewer dimensions than they could, so the signal rank takes them as"
                    + " free of noise. It is too high if they are instead copies or sums of a few noisy ones.");
        } else if (rows != null) {
            long repeats = Arrays.stream(RowChecks.twins(rows.regressors()))
                    .filter(twin -> twin >= 0)
                    .count();
            if (repeats > 0
                    && problem.rank() >= problem.data().freeRows() * (rows.count() - repeats) / rows.count() - 1) {
                sentences.add(
                        TOO_HIGH + "rows repeat, and the features can fit all distinct ones exactly. Keep each once.");
            }
        }
    }

    private void checkUnitRoot(Model model) {
        double radius = model.spectralRadius();
        if (radius > PERSISTENT && (double) model.figures().samples() * (1 - radius) < UNIT_ROOT) {
            sentences.add("The signal rank is in doubt, as the series may have a unit root (the spectral radius is "
                    + Digits.number(radius)
                    + "), and the test is not meant for those. If it wanders, fit its differences.");
        }
    }

    private void checkResiduals(Rows rows) {
        if (problem.degrees() < LEAST_DEGREES
                || problem.rank() == 0
                || problem.features().axes().isRotated()
                || problem.targets().isRotated()) {
            return;
        }
        Dense x = scaled(rows.regressors(), 0, schema.dx());
        int targets = Math.min(schema.dy(), MOST_TARGETS);
        Dense slopes = problem.features().expand(Blocks.columns(solution.leastSquares(), 0, targets));
        RowChecks checks =
                new RowChecks(x, Blocks.minusProduct(scaled(rows.targets(), schema.dx(), targets), x, slopes));
        if (checks.twinsShareNoise()) {
            sentences.add(TOO_HIGH + "rows with the same features have like residuals, and so are not independent."
                    + " Average such replicates.");
        } else if (checks.neighboursShareNoise()) {
            sentences.add(TOO_HIGH + "neighbouring rows have like residuals, and so are not independent. Average"
                    + " replicates, or take a time series as a system.");
        }
        checks.featureThatScalesNoise()
                .ifPresent(j ->
                        sentences.add(TOO_HIGH + "the size of the noise changes with " + Words.quote(schema.name(j))
                                + ". Weight the rows, or transform the targets, as by a logarithm."));
    }

    /** The first columns of some rows as the estimators saw them; {@code first} is their place in the schema. */
    private Dense scaled(Dense rows, int first, int count) {
        Scaled data = problem.data();
        Dense scaled = new Dense(rows.rows(), count);
        for (int j = 0; j < count; j++) {
            double centre = data.settings().intercept() ? data.moments().mean(first + j) : 0;
            for (int i = 0; !data.isConstant(first + j) && i < rows.rows(); i++) {
                scaled.set(i, j, (rows.get(i, j) - centre) / data.unit(first + j));
            }
        }
        return scaled;
    }
}
