package org.rankfit.internal.summary;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.Summary;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.testing.TestBackends;

class ShortTableTest {
    private static final int TARGETS = 1 << 14;

    /** Row i is [i | 2i … 2i], for i = 0 … 3. The means and scatters of i are worked out by hand. */
    @ParameterizedTest(name = "{0} rows expected, the last with weight {1}")
    @CsvSource({"4, 1, 1.5, 5", "9, 1, 1.5, 5", "2, 1, 1.5, 5", "4, 3, 2, 8"})
    void theMomentsAreRightWhateverWasExpected(int expected, double lastWeight, double mean, double scatter) {
        List<String> targets =
                IntStream.range(0, TARGETS).mapToObj(j -> "y" + j).toList();
        try (Summary.Builder builder = Summary.builder(TestBackends.shared("ejml"), List.of("x"), targets)) {
            Accumulator rows = FitAccess.rows(builder);
            assertTrue(rows.expectRows(expected));
            double[] y = new double[TARGETS];
            for (int i = 0; i < 4; i++) {
                Arrays.fill(y, 2 * i);
                rows.add(new double[] {i}, y, i == 3 ? lastWeight : 1);
            }
            Moments moments = rows.moments();
            assertEquals(4, moments.count());
            assertEquals(mean, moments.mean(0), 1e-14);
            assertEquals(2 * mean, moments.mean(TARGETS), 1e-14);
            assertEquals(
                    2 * scatter,
                    IntStream.range(0, moments.factor().rows())
                            .mapToDouble(i -> moments.factor().get(i, 0)
                                    * moments.factor().get(i, TARGETS))
                            .sum(),
                    1e-13);
        }
    }
}
