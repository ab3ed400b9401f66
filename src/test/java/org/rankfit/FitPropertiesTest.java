package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.rankfit.Samples.LSE;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.estimators;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.real;
import static org.rankfit.Samples.regression;
import static org.rankfit.Samples.scaleColumns;
import static org.rankfit.Samples.terms;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.RealMatrix;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.testing.Reference;
import org.rankfit.testing.TestBackends;

/** Laws that hold for data of any shape, tall or wide. */
class FitPropertiesTest {
    private final Backend backend = TestBackends.shared(TestBackends.names().get(0));

    private static Data anyData(Random random) {
        return regression(
                random.nextLong(), 2 + random.nextInt(40), 2 + random.nextInt(8), 2 + random.nextInt(5), 0.01, 3, 2);
    }

    private static Regression anySettings(Random random) {
        return anySettings(random, estimators());
    }

    private static Regression anySettings(Random random, List<Estimator> estimators) {
        return Regression.using(estimators.get(random.nextInt(estimators.size())))
                .withSigma(0.01)
                .withIntercept(random.nextBoolean());
    }

    @Property(tries = 150, seed = "1")
    void piecesMergedInAnyOrderEqualTheWhole(@ForAll long seed) {
        Random random = new Random(seed);
        Data data = anyData(random);
        List<Summary> pieces = new ArrayList<>();
        int n = data.x().getRowDimension();
        for (int from = 0; from < n; ) {
            int to = Math.min(n, from + 1 + random.nextInt(15));
            pieces.add(data.rows(from, to).summary(backend));
            from = to;
        }
        while (pieces.size() > 1) {
            Collections.shuffle(pieces, random);
            pieces.add(pieces.remove(0).merge(backend, pieces.remove(0)));
        }
        Regression regression = anySettings(random).withStandardize(random.nextBoolean());
        assertClose(terms(data.fit(backend, regression)), terms(regression.fit(backend, pieces.get(0))), 1e-5);
    }

    @Property(tries = 100, seed = "2")
    void fitsFollowRotationsOfFeaturesAndTargets(@ForAll long seed) {
        Random random = new Random(seed);
        Data data = anyData(random);
        int dx = data.x().getColumnDimension();
        int dy = data.y().getColumnDimension();
        RealMatrix p = Reference.orthonormal(random, dx, dx);
        RealMatrix q = Reference.orthonormal(random, dy, dy);
        List<Estimator> equivariant = estimators().stream()
                .filter(estimator -> Catalogue.named(estimator.name()).commutesWithRotations())
                .toList();
        Regression regression = anySettings(random, equivariant);
        RealMatrix plain = real(data.fit(backend, regression).coefficients());
        Fit rotated =
                data.withX(data.x().multiply(p)).withY(data.y().multiply(q)).fit(backend, regression);
        assertClose(q.transpose().multiply(plain).multiply(p), rotated.coefficients(), 1e-4);
    }

    @Property(tries = 60, seed = "3")
    void shiftsMoveOnlyTheIntercept(@ForAll long seed) {
        Random random = new Random(seed);
        Data data = anyData(random);
        Regression regression = anySettings(random).withIntercept(true);
        Data moved = data.withX(data.x().scalarAdd(1e4)).withY(data.y().scalarAdd(-50));
        assertClose(
                real(data.fit(backend, regression).predict(matrix(data.x()))),
                real(moved.fit(backend, regression).predict(matrix(moved.x()))).scalarAdd(50),
                1e-4);
    }

    @Property(tries = 200, seed = "4")
    void designsOfAnyRankInAnyUnitsAreFittedByProjection(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 12 + random.nextInt(30);
        int rank = 1 + random.nextInt(8);
        int dx = rank + random.nextInt(20);
        RealMatrix sources = Reference.gaussian(random, n, rank);
        double[] units =
                random.doubles(dx, -8, 8).map(power -> Math.pow(10, power)).toArray();
        RealMatrix x = scaleColumns(sources.multiply(Reference.gaussian(random, rank, dx)), units);
        RealMatrix y = Reference.gaussian(random, n, 2);
        Fit fit = LSE.withIntercept(false).fit(backend, matrix(x), matrix(y));
        assertEquals(rank, fit.featureRank());
        assertClose(sources.multiply(Reference.leastSquares(sources, y)), fit.predict(matrix(x)), 1e-7);
    }

    @Property(tries = 60, seed = "5")
    void aReloadedFitIsWhole(@ForAll long seed) {
        Random random = new Random(seed);
        Data data = anyData(random);
        Fit fit = data.fit(backend, anySettings(random).withStandardize(random.nextBoolean()));
        Fit reloaded = Fit.fromJson(fit.toJson());
        assertEquals(fit.toJson(), reloaded.toJson());
        assertEquals(fit.estimator(), reloaded.estimator());
        assertEquals(fit.predict(matrix(data.x())), reloaded.predict(matrix(data.x())));
        assertEquals(fit.rightVectors(), reloaded.rightVectors());
    }
}
