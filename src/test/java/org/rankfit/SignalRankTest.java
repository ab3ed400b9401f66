package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.assertRefused;
import static org.rankfit.Samples.assertWarns;
import static org.rankfit.Samples.beside;
import static org.rankfit.Samples.centred;
import static org.rankfit.Samples.columns;
import static org.rankfit.Samples.filled;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;
import static org.rankfit.Samples.regression;
import static org.rankfit.Samples.scaleColumns;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;

/** The rank test, as a caller of the library sees it. */
class SignalRankTest {
    private static final Regression TESTED = Samples.LSE.withRankTest(true).withDelta(0.01);
    private static final Backend EJML = Backend.named("ejml");

    /** n, dx and dy: long, short, and with more features, targets or both than rows. */
    private static final int[][] SHAPES = {{200, 6, 5}, {40, 14, 12}, {30, 6, 60}, {40, 30, 8}, {16, 5, 1100}};

    @AfterAll
    static void close() {
        EJML.close();
    }

    @OnEachBackend
    void findsAPlantedRankInEveryShapeAndAnyUnits(Backend backend) {
        for (int[] shape : SHAPES) {
            Data data = regression(1, shape[0], shape[1], shape[2], 0.02, 4, 3);
            Fit fit = data.fit(backend, TESTED);
            assertEquals(OptionalInt.of(2), fit.signalRank(), () -> Arrays.toString(shape));
            assertEquals(3, fit.rankPValues().length);
            Data rescaled = new Data(inOtherUnits(data.x()), inOtherUnits(data.y()), null);
            assertArrayEquals(fit.rankPValues(), rescaled.fit(EJML, TESTED).rankPValues(), 1e-5);
        }
    }

    @OnEachBackend
    void drawsGiveTheSamePValueOnEveryBackend(Backend backend) {
        Data data = regression(3, 14, 3, 3, 1, 0);
        Regression settings = TESTED.withDelta(0.3);
        double p = data.fit(backend, settings).rankPValues()[0];
        assertEquals(Math.rint(1000 * p), 1000 * p, 1e-9, "a rank among 1000");
        assertEquals(data.fit(EJML, settings).rankPValues()[0], p);
    }

    @Test
    void oneTargetGetsThePValueOfTheFTest() {
        Data data = regression(2, 50, 4, 1, 1, 0.3);
        RealMatrix y = centred(data.y());
        RealMatrix fitted = centred(data.x()).multiply(data.leastSquares().transpose());
        double f = Math.pow(fitted.getFrobeniusNorm() / y.subtract(fitted).getFrobeniusNorm(), 2) * 45 / 4;
        assertEquals(
                1 - new FDistribution(4, 45).cumulativeProbability(f),
                data.fit(EJML, TESTED).rankPValues()[0],
                1e-10);
    }

    @Test
    void keepsItsLevelUnderACommonFactorInTheNoise() {
        Random random = new Random(4);
        int trials = 150;
        for (int[] shape : new int[][] {{60, 4, 3}, {24, 8, 7}, {16, 5, 25}, {16, 25, 5}}) {
            int rejected = 0;
            for (int t = 0; t < trials; t++) {
                RealMatrix y = Reference.gaussian(random, shape[0], 1)
                        .multiply(filled(1, shape[2], 2))
                        .add(Reference.gaussian(random, shape[0], shape[2]));
                Data data = new Data(Reference.gaussian(random, shape[0], shape[1]), y, null);
                // At this δ nothing is drawn, so the p-value is the closed form's.
                rejected += data.fit(EJML, TESTED.withDelta(1e-9)).rankPValues()[0] <= 0.2 ? 1 : 0;
            }
            // Three standard errors above 30, and far enough below for Šidák's bound.
            assertTrue(rejected >= 10 && rejected <= 45, rejected + " for " + Arrays.toString(shape));
        }
    }

    @OnEachBackend
    void noiselessDataGetsItsExactRank(Backend backend) {
        for (int[] shape : new int[][] {{50, 6, 5}, {12, 8, 40}, {15, 40, 8}, {12, 300, 1100}}) {
            for (double sigma : new double[] {0, 1e-10}) {
                Data data = regression(5, shape[0], shape[1], shape[2], sigma, 2, 1, 0.01);
                assertEquals(OptionalInt.of(3), data.fit(backend, TESTED).signalRank(), () -> Arrays.toString(shape));
            }
        }
    }

    @Test
    void strongDirectionsDoNotHideOrFakeWeakOnes() {
        for (int[] shape : SHAPES) {
            for (double strongest : new double[] {1e2, 1e4}) {
                Data data = regression(6, shape[0], shape[1], shape[2], 0.02, strongest, 3);
                assertEquals(
                        OptionalInt.of(2), data.fit(EJML, TESTED).signalRank(), strongest + Arrays.toString(shape));
            }
        }
    }

    @Test
    void largeDataGetsTheOtherStatisticsWhereCanonicalCorrelationMissesADirection() {
        Random random = new Random(12);
        int size = 400;
        double[] x =
                random.doubles(850L * size).map(u -> Math.sqrt(12) * (u - 0.5)).toArray();
        double[] noise =
                random.doubles(850L * size).map(u -> Math.sqrt(12) * (u - 0.5)).toArray();
        try (Backend backend = Backend.auto()) {
            // A squared correlation of 0.8 is far above the principal component's threshold, and below the canonical
            // one.
            for (double[] strengths : new double[][] {{30, 20, 0}, {30, 20, 2}}) {
                double[] y = noise.clone();
                for (int i = 0; i < y.length; i++) {
                    int group = i % size % 3;
                    y[i] += strengths[group] * Math.sqrt(3.0 / size) * x[i - i % size + group];
                }
                Fit fit = TESTED.fit(backend, Matrix.ofRowMajor(850, size, x), Matrix.ofRowMajor(850, size, y));
                assertEquals(OptionalInt.of(strengths[2] > 0 ? 3 : 2), fit.signalRank());
            }
        }
    }

    @Test
    void constantAndRepeatedColumnsChangeNothing() {
        Data data = regression(7, 200, 5, 4, 1, 1, 0.5);
        Data padded = new Data(
                beside(data.x(), filled(200, 1, 3), columns(data.x(), 0, 1)),
                beside(filled(200, 1, 0.1), data.y()),
                null);
        assertArrayEquals(
                data.fit(EJML, TESTED).rankPValues(), padded.fit(EJML, TESTED).rankPValues(), 1e-9);
        Data summed = data.withY(beside(data.y(), data.y().multiply(filled(4, 1, 1))));
        assertArrayEquals(
                data.fit(EJML, TESTED).rankPValues(), summed.fit(EJML, TESTED).rankPValues(), 1e-9);
        assertEquals(
                OptionalInt.of(0),
                data.withY(filled(200, 2, 1)).fit(EJML, TESTED).signalRank());
    }

    @Test
    void aSystemsInputsAreNoPartOfItsRank() {
        Random random = new Random(8);
        RealMatrix inputs = Reference.gaussian(random, 400, 3);
        RealMatrix states = series(random, 400, 0.8);
        for (int t = 1; t < 400; t++) {
            for (int j = 0; j < 3; j++) {
                states.addToEntry(t, j + 1, 5 * inputs.getEntry(t - 1, j));
            }
        }
        SystemFit fit = identification().fit(EJML, matrix(states), matrix(inputs));
        assertEquals(OptionalInt.of(1), fit.signalRank());
        assertFalse(fit.warnings().toString().contains("unit root"));
        assertWarns(identification().fit(EJML, matrix(series(random, 400, 1))), "signal rank", "unit root");
    }

    @OnEachBackend
    void anAutomaticRankIsEachSetsOwn(Backend backend) {
        List<Data> sets = List.of(regression(9, 90, 6, 5, 0.1, 2), regression(9, 90, 6, 5, 0.1, 3, 2, 1));
        for (String name : List.of("rrr", "rlse", "shrinkage")) {
            List<Outcome<Fit>> fits = Regression.using(Estimator.autoRanked(name))
                    .withDelta(0.001)
                    .fitAll(
                            backend,
                            sets.stream().map(data -> matrix(data.x())).toList(),
                            sets.stream().map(data -> matrix(data.y())).toList());
            for (int i = 0; i < 2; i++) {
                Fit fit = fits.get(i).fit();
                assertEquals(1 + 2 * i, fit.rank());
                assertEquals(Estimator.named(name, 1 + 2 * i), fit.estimator());
                assertEquals(0, Reference.singularValues(real(fit.coefficients()))[1 + 2 * i], 1e-12);
            }
        }
        assertRefused(() -> Estimator.autoRanked("tlse"), "autoRanked", "rrr");
    }

    @Test
    void itRunsOnlyWhenAskedAndIsSavedWithTheModel() {
        Data data = regression(10, 60, 4, 3, 0.5, 1);
        assertEquals(OptionalInt.empty(), data.fit(EJML, Samples.LSE).signalRank());
        Fit fit = data.fit(EJML, TESTED);
        Fit loaded = Fit.fromJson(fit.toJson());
        assertEquals(OptionalInt.of(1), loaded.signalRank());
        assertArrayEquals(fit.rankPValues(), loaded.rankPValues());
        Data tiny = regression(10, 2, 4, 3, 0.5, 1);
        assertTrue(tiny.fit(EJML, TESTED).toJson().contains("\"signalRank\": null"));
        assertRefused(() -> tiny.fit(EJML, Regression.using(Estimator.autoRanked("rrr"))), "too few rows");
    }

    @Test
    void warnsOfUnevenNoiseAndOfRowsThatShareIt() {
        Data data = regression(11, 240, 4, 3, 1, 2);
        assertEquals(List.of(), data.fit(EJML, TESTED).warnings());
        RealMatrix uneven = data.y().copy();
        RealMatrix drifting = data.y().copy();
        RealMatrix noise = Reference.gaussian(new Random(11), 240, 3);
        for (int i = 0; i < 240; i++) {
            for (int j = 0; j < 3; j++) {
                uneven.addToEntry(i, j, 4 * centred(data.x()).getEntry(i, 2) * noise.getEntry(i, j));
                drifting.addToEntry(i, j, 2 * noise.getEntry(i / 6, j));
            }
        }
        assertWarns(data.withY(uneven).fit(EJML, TESTED), "signal rank", "'x3'");
        assertWarns(data.withY(drifting).fit(EJML, TESTED), "signal rank", "neighbouring rows");
        assertWarns(twice(data).fit(EJML, TESTED), "signal rank", "replicates");
        assertWarns(twice(regression(11, 10, 30, 3, 1, 2)).fit(EJML, TESTED), "signal rank", "rows repeat");
    }

    private static Data twice(Data data) {
        return new Data(
                beside(data.x().transpose(), data.x().transpose()).transpose(),
                beside(data.y().transpose(), data.y().transpose()).transpose(),
                null);
    }

    private static SystemIdentification identification() {
        return SystemIdentification.using(Estimator.leastSquares())
                .withDelta(0.01)
                .withRankTest(true);
    }

    /** Four states, of which only the first has a memory. */
    private static RealMatrix series(Random random, int instants, double eigenvalue) {
        RealMatrix states = Reference.gaussian(random, instants, 4);
        for (int t = 1; t < instants; t++) {
            states.addToEntry(t, 0, eigenvalue * states.getEntry(t - 1, 0));
        }
        return states;
    }

    private static RealMatrix inOtherUnits(RealMatrix columns) {
        return scaleColumns(
                columns,
                IntStream.range(0, columns.getColumnDimension())
                        .mapToDouble(j -> Math.pow(10, j % 5 - 2))
                        .toArray());
    }
}
