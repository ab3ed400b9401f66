package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.LSE;
import static org.rankfit.Samples.assertRefused;
import static org.rankfit.Samples.beside;
import static org.rankfit.Samples.columns;
import static org.rankfit.Samples.filled;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;
import static org.rankfit.Samples.regression;
import static org.rankfit.Samples.rows;
import static org.rankfit.Samples.scaleColumns;
import static org.rankfit.Samples.small;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

/** Cross-validation from summaries, against fitting and predicting the rows of each fold. */
class ComparisonTest {
    private final Backend backend = TestBackends.shared(TestBackends.names().get(0));

    @OnEachBackend
    void errorsAreThoseOfHeldOutRows(Backend backend) {
        Data plain = regression(1, 45, 4, 3, 0.05, 3, 1);
        Data data = plain.withX(beside(plain.x(), columns(plain.x(), 0, 1)).scalarAdd(1))
                .withY(scaleColumns(plain.y(), 1, 3, 0.5));
        for (boolean usual : new boolean[] {true, false}) {
            Function<Estimator, Regression> settings = estimator ->
                    Regression.using(estimator).withIntercept(usual).withStandardize(!usual);
            Comparison comparison =
                    settings.apply(Estimator.shrinkage()).compare(backend, matrix(data.x()), matrix(data.y()), 3);
            assertEquals(Estimator.names().size(), comparison.scores().size());
            double previous = 0;
            for (Comparison.Score score : comparison.scores()) {
                Regression regression = settings.apply(score.estimator());
                double squares = IntStream.range(0, 3)
                        .mapToDouble(fold -> {
                            Data test = select(data, i -> i % 3 == fold);
                            Fit fit = select(data, i -> i % 3 != fold).fit(backend, regression);
                            return squaredError(fit, test.x(), test.y());
                        })
                        .sum();
                assertEquals(1, Math.sqrt(squares / (45 * 3)) / score.error(), 1e-5, score::toString);
                assertEquals(data.fit(backend, regression).rank(), score.rank(), score::toString);
                assertTrue(score.error() >= previous);
                previous = score.error();
            }
        }
    }

    @Test
    void aSystemIsValidatedForwardInTime() {
        Random random = new Random(2);
        RealMatrix u = Reference.gaussian(random, 91, 1);
        RealMatrix s = SystemIdentificationTest.run(
                Reference.withSingularValues(random, 3, 3, 0.9),
                u.multiply(filled(1, 3, 2)).add(Reference.gaussian(random, 91, 3)));
        Comparison comparison = SystemIdentification.using(Estimator.shrinkage())
                .compare(backend, List.of(matrix(s)), List.of(matrix(u)), 3);
        for (Comparison.Score score : comparison.scores()) {
            double squares = 0;
            for (int end : new int[] {30, 60}) {
                Fit fit = SystemIdentification.using(score.estimator())
                        .fit(backend, matrix(rows(s, 0, end + 1)), matrix(rows(u, 0, end + 1)));
                squares += squaredError(fit, rows(beside(s, u), end, end + 30), rows(s, end + 1, end + 31));
            }
            assertEquals(Math.sqrt(squares / (60 * 3)), score.error(), 1e-6, score::toString);
        }
    }

    @Test
    void theGridFindsTheBestOfTheRanksThatCouldBeGiven() {
        Data data = regression(3, 60, 7, 5, 0.3, 4, 3, 2);
        Function<Estimator, Comparison.Score> reducedRank = given ->
                Regression.using(given).compare(backend, matrix(data.x()), matrix(data.y()), 4).scores().stream()
                        .filter(score -> score.estimator().name().equals("rrr"))
                        .findFirst()
                        .orElseThrow();
        List<Comparison.Score> fixed = IntStream.rangeClosed(1, 5)
                .mapToObj(Estimator::reducedRank)
                .map(reducedRank)
                .toList();
        assertEquals(
                List.of(1, 2, 3, 4, 5),
                fixed.stream().map(Comparison.Score::rank).toList());
        Comparison.Score best = Collections.min(fixed, Comparator.comparingDouble(Comparison.Score::error));
        assertEquals(
                best.estimator(), reducedRank.apply(Estimator.leastSquares()).estimator());
    }

    @Test
    void estimatorsThatCannotRunAreLeftOutWithAReason() {
        Data data = regression(4, 10, 8, 3, 0.1, 2);
        Comparison comparison = LSE.compare(backend, matrix(data.x()), matrix(data.y()), 5);
        assertEquals(
                Set.of("shrinkage", "lse", "rlse", "rrr", "ridge", "pls"),
                comparison.scores().stream()
                        .map(score -> score.estimator().name())
                        .collect(Collectors.toSet()));
        assertEquals(
                5,
                comparison.warnings().stream()
                        .filter(text -> text.contains("`withSigma`"))
                        .count());
    }

    @Test
    void badFoldsAreRefused() {
        Data data = small(5);
        assertRefused(() -> LSE.compare(backend, matrix(data.x()), matrix(data.y()), 1), "folds", "1");
        assertRefused(() -> LSE.compare(backend, matrix(data.x()), matrix(data.y()), 61), "60", "61");
        Summary empty = Summary.builder(backend, 5, 4).build();
        assertRefused(() -> LSE.compare(backend, List.of(data.summary(backend), empty)), "fold 2");
    }

    private static Data select(Data data, IntPredicate keep) {
        int[] rows = IntStream.range(0, data.x().getRowDimension()).filter(keep).toArray();
        UnaryOperator<RealMatrix> part = matrix ->
                Reference.matrix(Arrays.stream(rows).mapToObj(matrix::getRow).toArray(double[][]::new));
        return new Data(part.apply(data.x()), part.apply(data.y()), data.a());
    }

    private static double squaredError(Fit fit, RealMatrix x, RealMatrix y) {
        return Math.pow(y.subtract(real(fit.predict(matrix(x)))).getFrobeniusNorm(), 2);
    }
}
