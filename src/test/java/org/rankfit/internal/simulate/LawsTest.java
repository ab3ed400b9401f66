package org.rankfit.internal.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.simulate.Cells.cell;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.sweep.TrialErrors;
import org.rankfit.testing.TestBackends;

/** Both samplings against closed forms. Parity carries the result from ejml to the other backends. */
class LawsTest {
    private static final Engine ENGINE = DeviceAccess.engine(TestBackends.shared("ejml"));
    private static final int TRIALS = 4000;

    private static double[] errors(String changes, String sampling, Method method) {
        Cell cell = cell(changes + ", 'sampling': '" + sampling + "', 'trials': " + TRIALS);
        return TrialErrors.squared(ENGINE, cell, List.of(method))[0];
    }

    private static void assertMean(double expected, double[] sample) {
        DescriptiveStatistics statistics = new DescriptiveStatistics(sample);
        double standardError = statistics.getStandardDeviation() / Math.sqrt(sample.length);
        assertTrue(standardError < 0.025 * expected, "the sample can tell");
        assertEquals(expected, statistics.getMean(), 4 * standardError);
    }

    /** The mean of an inverse Wishart matrix gives σ² dy tr Σ⁻¹ / (n − dx − 1). */
    @ParameterizedTest
    @CsvSource({"auto, gaussian", "explicit, gaussian", "auto, uniform", "auto, rademacher"})
    void leastSquaresHasItsExactMeanError(String sampling, String noise) {
        String changes = "'dx': 2, 'n': 14, 'noise': '" + noise + "', 'covariance': ";
        assertMean(0.09 * 4 * 1.25 / 11, errors(changes + "'squares'", sampling, Catalogue.LSE));
        assertMean(0.09 * 4 * 5 / 11, errors(changes + "{'rows': [[1, 1], [1, 1.5]]}", sampling, Catalogue.LSE));
    }

    /** σ² dy tr (XᵀX)⁻¹, where XᵀX = [2 1; 1 2]. */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "explicit"})
    void aFixedDesignHasItsExactMeanError(String sampling) {
        String changes = "'dx': 2, 'n': 3, 'design': {'rows': [[1, 0], [0, 1], [1, 1]]}";
        assertMean(0.09 * 4 * 4 / 3, errors(changes, sampling, Catalogue.LSE));
    }

    /** The part of A outside a random row space, ‖A‖²(1 − n/dx), and the noise inside it, σ² dy n / (dx − n − 1). */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "explicit"})
    void fewerRowsThanFeaturesGiveTheMinimumNorm(String sampling) {
        assertMean(1.25 * 8 / 12 + 4.0 * 4 / 7, errors("'dx': 12, 'n': 4, 'sigma': 1", sampling, Catalogue.LSE));
    }

    /** For a scalar A near 0, tlse keeps Ā when Student's t with n − 1 degrees of freedom exceeds 2(2 + √L) in size. */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "explicit"})
    void anEstimatedSigmaHasItsDegreesOfFreedom(String sampling) {
        String changes = "'dx': 1, 'dy': 1, 'rank': 1, 'n': 2, 'sigma': 1e6, 'delta': 0.9, 'knownSigma': false";
        long kept = Arrays.stream(errors(changes, sampling, Catalogue.TLSE))
                .filter(error -> error != 1)
                .count();
        double chance = 2 * new TDistribution(1).cumulativeProbability(-2 * (2 + Math.sqrt(-Math.log(0.9))));
        assertEquals(chance * TRIALS, (double) kept, 4 * Math.sqrt(chance * TRIALS));
    }

    @ParameterizedTest
    @CsvSource({"gaussian, 0", "uniform, -1.2", "rademacher, -2"})
    void eachNoiseHasItsMoments(String noise, double kurtosis) {
        Cell cell = cell("'dx': 1, 'dy': 1, 'rank': 1, 'n': 40000, 'noise': '" + noise + "'");
        double a = Setup.of(cell).coefficients().get(0, 0);
        DescriptiveStatistics residuals = new DescriptiveStatistics();
        TrialData.forEachChunk(ENGINE, cell, 0, (x, y) -> {
            for (int i = 0; i < x.rows(); i++) {
                residuals.addValue(y.get(i, 0) - a * x.get(i, 0));
            }
        });
        assertEquals(0, residuals.getMean(), 0.006);
        assertEquals(0.3, residuals.getStandardDeviation(), 0.005);
        assertEquals(kurtosis, residuals.getKurtosis(), 0.1);
    }
}
