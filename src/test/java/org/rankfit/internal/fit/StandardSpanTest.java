package org.rankfit.internal.fit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.ejml.EjmlEngine;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Recipe;
import org.rankfit.internal.model.Settings;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.summary.Moments;
import org.rankfit.internal.summary.Schema;

class StandardSpanTest {
    /** With 20 features the span is found from the columns, and with 300 from their row space. */
    @ParameterizedTest
    @ValueSource(ints = {20, 300})
    void itGivesTheLeastStandardisedCoefficients(int dx) {
        int n = 6;
        Random random = new Random(dx);
        Dense rows = new Dense(n, dx + 1);
        Arrays.setAll(rows.values(), i -> random.nextGaussian() * (1 + i % (dx + 1) % 9));
        Dense origin = new Dense(1, dx + 1);
        Scaled data = new Scaled(
                Schema.regression(dx, 1),
                new Moments(n + 1, n + 1, origin, origin, rows),
                Settings.of(Recipe.of(Catalogue.named("lse"))));
        Dense x = data.columns(0, dx);
        double[] weights =
                Arrays.stream(Blocks.columnNorms(x)).map(norm -> 1 / norm).toArray();
        DMatrixRMaj inverse = new DMatrixRMaj(dx, n);
        CommonOps_DDRM.pinv(Blocks.view(Blocks.timesColumns(x, weights)), inverse);
        Dense expected = Blocks.timesColumns(
                Blocks.product(Blocks.dense(inverse), data.columns(dx, dx + 1)).transpose(), weights);
        try (Engine engine = new EjmlEngine(1)) {
            Reduced problem = Reduced.all(engine, List.of(data)).get(0);
            StandardSpan span = StandardSpan.of(engine, problem);
            DMatrixRMaj slopes = new DMatrixRMaj(n, 1);
            CommonOps_DDRM.solve(
                    Blocks.view(problem.features().r()),
                    Blocks.view(problem.features().projected()),
                    slopes);
            assertArrayEquals(
                    expected.values(), span.expand(Blocks.dense(slopes)).values(), 1e-12);
            Dense unseen = Blocks.row(random.doubles(dx).toArray());
            assertArrayEquals(
                    Blocks.productWithTranspose(unseen, expected).values(),
                    Blocks.product(span.coordinates(unseen), Blocks.dense(slopes))
                            .values(),
                    1e-12);
        }
    }
}
