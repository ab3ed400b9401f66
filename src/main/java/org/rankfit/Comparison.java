package org.rankfit;

import java.util.List;
import java.util.stream.Collectors;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Slowdowns;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.fit.CrossValidation;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Effort;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.summary.Schema;

/**
 * The estimators' held-out errors on one data set. Immutable.
 *
 * <p>{@code rlse} and {@code rrr} appear with their best rank from a grid: every rank up to 16, and then steps of a
 * quarter. That choice is made on the same folds, so it flatters their errors a little.
 */
public final class Comparison {
    private final List<Score> scores;
    private final List<String> warnings;

    private Comparison(Engine engine, CrossValidation.Result result) {
        scores = result.scores().stream().map(Score::new).toList();
        warnings = Slowdowns.after(result.warnings(), engine.forSmallJob().slowdowns(1));
    }

    static Comparison of(Backend backend, Settings settings, int lags, List<Summary> folds) {
        CrossValidation.requireFolds(folds.size(), Long.MAX_VALUE);
        Schema schema = folds.get(0).data(lags).schema();
        folds.forEach(fold -> schema.requireSame(fold.schema()));
        Effort all = folds.stream().map(fold -> fold.data(lags).effort()).reduce(Effort.NONE, Effort::plus);
        Engine engine = DeviceAccess.engine(backend).chosenFor(all);
        return new Comparison(
                engine,
                new CrossValidation(engine, settings, schema)
                        .run(folds.stream().map(Summary::moments).toList()));
    }

    /** {@return a score for each estimator that could run, the least error first} */
    public List<Score> scores() {
        return scores;
    }

    /** {@return the estimator with the least error, ready to fit} */
    public Estimator best() {
        return scores.get(0).estimator();
    }

    /** {@return a sentence for each estimator that is left out, or whose error is in doubt} */
    public List<String> warnings() {
        return warnings;
    }

    /** {@return a line for each score} */
    @Override
    public String toString() {
        return scores.stream().map(Score::toString).collect(Collectors.joining("\n"));
    }

    /** One estimator's result. Immutable. */
    public static final class Score {
        private final CrossValidation.Score score;

        private Score(CrossValidation.Score score) {
            this.score = score;
        }

        /** {@return the estimator, with the rank that was chosen for it if it takes one} */
        public Estimator estimator() {
            return new Estimator(score.recipe());
        }

        /** {@return the weighted root mean square of all held-out residuals, in the targets' original units} */
        public double error() {
            return score.error();
        }

        /** {@return the rank of its fit to all the data} */
        public int rank() {
            return score.rank();
        }

        /** {@return the name, error and rank} */
        @Override
        public String toString() {
            return estimator().name() + ": error " + error() + ", rank " + rank();
        }
    }
}
