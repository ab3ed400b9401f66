package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.assertRefused;
import static org.rankfit.Samples.assertWarns;
import static org.rankfit.Samples.beside;
import static org.rankfit.Samples.centred;
import static org.rankfit.Samples.columns;
import static org.rankfit.Samples.estimators;
import static org.rankfit.Samples.filled;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;
import static org.rankfit.Samples.regression;
import static org.rankfit.Samples.rows;
import static org.rankfit.Samples.scaleColumns;
import static org.rankfit.Samples.small;
import static org.rankfit.Samples.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.RealMatrix;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;
import org.rankfit.testing.Reference;

/** What every estimator must do, on every backend. */
class EstimatorContractTest {
    @OnEachBackend
    void recoversAClearSignalAndDescribesIt(Backend backend) {
        Data data = regression(1, 90, 5, 4, 0.002, 3, 1);
        double[] spectrum = Reference.singularValues(data.leastSquares());
        for (Estimator estimator : estimators(5)) {
            Fit fit = data.fit(backend, Regression.using(estimator));
            assertClose(data.a(), fit.coefficients(), 0.02);
            assertEquals(estimator, fit.estimator());
            assertEquals(backend.name(), fit.backend());
            assertEquals(2, fit.certifiedRank().orElseThrow(), estimator::name);
            assertEquals(0.002, fit.sigma().orElseThrow(), 3e-4);
            assertArrayEquals(spectrum, fit.leastSquaresSpectrum(), 1e-12);
            assertEquals(List.of(), fit.warnings());
            RealMatrix left = scaleColumns(real(fit.leftVectors()), fit.singularValues());
            assertClose(left.multiply(real(fit.rightVectors()).transpose()), fit.coefficients(), 1e-12);
            RealMatrix residuals = data.y().subtract(real(fit.predict(matrix(data.x()))));
            for (int j = 0; j < 4; j++) {
                double share = residuals.getColumnVector(j).getNorm()
                        / centred(data.y()).getColumnVector(j).getNorm();
                assertEquals(1 - share * share, fit.rSquared()[j], 1e-12);
                assertEquals(0, Arrays.stream(residuals.getColumn(j)).sum(), 1e-11);
            }
        }
    }

    @OnEachBackend
    void rowsAndTheirSummaryGiveOneFit(Backend backend) {
        Data data = regression(2, 70, 4, 6, 0.03, 3, 2);
        Data shifted = data.withX(data.x().scalarAdd(2));
        Summary summary = shifted.summary(backend);
        for (Estimator estimator : estimators()) {
            for (boolean intercept : new boolean[] {true, false}) {
                Regression regression = Regression.using(estimator).withIntercept(intercept);
                Fit direct = shifted.fit(backend, regression);
                Fit summarised = regression.fit(backend, summary);
                assertClose(terms(direct), terms(summarised), 1e-6);
                assertEquals(direct.sigma().orElseThrow(), summarised.sigma().orElseThrow(), 1e-10);
            }
        }
    }

    @OnEachBackend
    void aBatchEqualsSingleFitsAndABadSetFailsAlone(Backend backend) {
        Data collinear = small(5).withX(beside(small(5).x(), columns(small(5).x(), 0, 1)));
        List<Data> good = List.of(small(3), small(4).rows(0, 41), collinear, regression(6, 50, 5, 4, 0, 2, 1));
        RealMatrix holed = small(7).x();
        holed.setEntry(8, 2, Double.NaN);
        List<Data> sets = new ArrayList<>(good);
        sets.add(1, small(7).withX(holed));
        sets.add(3, small(8).withY(rows(small(8).y(), 0, 59)));
        for (Estimator estimator : estimators()) {
            Regression regression = Regression.using(estimator);
            List<Outcome<Fit>> outcomes = new ArrayList<>(regression.fitAll(
                    backend,
                    sets.stream().map(set -> matrix(set.x())).toList(),
                    sets.stream().map(set -> matrix(set.y())).toList()));
            assertRefused(outcomes.remove(3)::fit, "60", "59");
            assertEquals(
                    Optional.of("x must be finite, but has NaN in row 9, column 3"),
                    outcomes.remove(1).failure());
            for (int i = 0; i < good.size(); i++) {
                Fit alone = good.get(i).fit(backend, regression);
                assertClose(terms(alone), terms(outcomes.get(i).fit()), 1e-6);
                assertEquals(alone.rank(), outcomes.get(i).fit().rank());
            }
        }
    }

    @OnEachBackend
    void noiselessDataGivesTheExactRankAtAnyOffset(Backend backend) {
        Data data = regression(9, 40, 5, 4, 0, 2, 1);
        for (double offset : new double[] {0, 1e6}) {
            Data moved = data.withX(data.x().scalarAdd(offset)).withY(data.y().scalarAdd(-3 * offset));
            for (Estimator estimator : estimators(5)) {
                Fit fit = moved.fit(backend, Regression.using(estimator));
                assertEquals(2, fit.rank(), estimator + " at " + offset);
                assertClose(data.a(), fit.coefficients(), 1e-6);
            }
        }
    }

    @OnEachBackend
    void extremeScalesChangeOnlyTheUnits(Backend backend) {
        Data data = small(10);
        for (Estimator estimator : estimators()) {
            Fit plain = data.fit(backend, Regression.using(estimator));
            for (double[] units : new double[][] {{1e200, 1e200}, {1e-200, 1e-200}, {1e-170, 1e30}}) {
                Fit fit = data.withX(data.x().scalarMultiply(units[0]))
                        .withY(data.y().scalarMultiply(units[1]))
                        .fit(backend, Regression.using(estimator));
                assertEquals(plain.rank(), fit.rank(), estimator::name);
                assertClose(
                        real(plain.coefficients()), real(fit.coefficients()).scalarMultiply(units[0] / units[1]), 1e-5);
                assertEquals(plain.sigma().orElseThrow(), fit.sigma().orElseThrow() / units[1], 1e-12);
                assertEquals(fit.toJson(), Fit.fromJson(fit.toJson()).toJson());
            }
        }
    }

    @OnEachBackend
    void constantColumnsGetZerosAndChangeNothing(Backend backend) {
        Data data = small(11);
        for (Estimator estimator : estimators()) {
            Regression regression = Regression.using(estimator);
            Fit fit = data.withX(beside(filled(60, 1, 0.1), data.x())).fit(backend, regression);
            assertClose(terms(data.fit(backend, regression)), columns(terms(fit), 1, 7), 1e-5);
            assertArrayEquals(new double[4], terms(fit).getColumn(0));
            assertWarns(fit, "Constant features", "x1");

            Fit nothing = data.withX(filled(60, 2, 7)).fit(backend, regression);
            assertEquals(0, nothing.rank());
            assertClose(data.y().subtract(centred(data.y())), nothing.predict(matrix(filled(60, 2, 9))), 1e-12);

            Fit flat = data.withY(filled(60, 2, 0.3)).fit(backend, regression);
            assertEquals(0, flat.rank(), estimator::name);
            assertClose(beside(filled(2, 5, 0), filled(2, 1, 0.3)), terms(flat), 0);
        }
    }

    @OnEachBackend
    void standardizingMakesUnitsIrrelevant(Backend backend) {
        Data data = small(12);
        double[] featureUnits = {1e-150, 1, 3e140, 0.2, 7};
        Data mixed = data.withX(scaleColumns(data.x(), featureUnits)).withY(scaleColumns(data.y(), 1e9, 1, 1e-6, 5));
        for (Estimator estimator : estimators()) {
            Regression regression = Regression.using(estimator).withStandardize(true);
            RealMatrix predicted = real(mixed.fit(backend, regression).predict(matrix(mixed.x())));
            assertClose(
                    real(data.fit(backend, regression).predict(matrix(data.x()))),
                    scaleColumns(predicted, 1e-9, 1, 1e6, 0.2),
                    1e-5);
        }
    }

    @OnEachBackend
    void withoutAResidualOnlyThoseThatNeedSigmaRefuse(Backend backend) {
        Data wide = regression(13, 6, 9, 3, 0.01, 3, 2);
        for (Estimator estimator : estimators()) {
            Regression regression = Regression.using(estimator);
            if (List.of("shrinkage", "lse", "rlse", "rrr", "ridge", "pls").contains(estimator.name())) {
                Fit fit = wide.fit(backend, regression);
                assertTrue(fit.sigma().isEmpty() && fit.certifiedRank().isEmpty());
                assertWarns(fit, "`withSigma`");
            } else {
                assertRefused(() -> wide.fit(backend, regression), estimator.name(), "`withSigma`", "6 rows");
            }
            Fit fit = wide.fit(backend, regression.withSigma(0.01));
            assertEquals(5, fit.featureRank());
            assertWarns(fit, "fewer rows");
        }
    }
}
