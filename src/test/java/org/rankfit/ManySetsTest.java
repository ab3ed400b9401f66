package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.Samples.LSE;
import static org.rankfit.Samples.assertClose;
import static org.rankfit.Samples.matrix;
import static org.rankfit.Samples.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.Samples.Data;
import org.rankfit.device.Backend;
import org.rankfit.testing.OnEachBackend;

class ManySetsTest {
    /** Several slices for each worker, and a short one at the end. */
    private static final int SETS = 301;

    private static final int BAD = 170;

    @OnEachBackend
    void eachSetKeepsItsPlaceAmongTheWorkers(Backend shared) {
        List<Data> sets = IntStream.range(0, SETS)
                .mapToObj(i -> regression(i, 30 + i % 40, 3 + i % 2, i % 50 == 0 ? 20 : 2, 0.2, 1))
                .toList();
        List<Matrix> xs = sets.stream().map(data -> matrix(data.x())).toList();
        List<Matrix> ys =
                new ArrayList<>(sets.stream().map(data -> matrix(data.y())).toList());
        double[][] spoilt = ys.get(BAD).toArray();
        spoilt[3][1] = Double.NaN;
        ys.set(BAD, Matrix.of(spoilt));
        try (Backend backend = Backend.named(shared.name(), 3)) {
            List<Outcome<Fit>> fits = LSE.fitAll(backend, xs, ys);
            assertEquals(SETS, fits.size());
            assertTrue(fits.get(BAD).failure().orElseThrow().contains("row 4"));
            for (int i = 0; i < SETS; i++) {
                if (i != BAD) {
                    assertClose(sets.get(i).leastSquares(), fits.get(i).fit().coefficients(), 1e-11);
                }
            }
        }
    }
}
