package org.rankfit.internal.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.cpu.CpuEngine;
import org.rankfit.internal.ejml.EjmlEngine;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;
import org.rankfit.internal.sweep.Spec;
import org.rankfit.testing.Reference;

/** The cpu backend skips work that a trial's result does not need. ejml skips none, and so gives the expected values. */
@Tag("contract")
class ShortWaysTest {
    private static final String PLANTED =
            "'dx': 20, 'dy': 17, 'rank': 3, 'decay': 0.5, 'estimators': ['tlse', 'rlse'], ";
    private static final String SYSTEM =
            "'scenario': 'system', 'dy': null, 'decay': 0.3, 'estimators': ['tlse', 'lse'], ";

    @ParameterizedTest
    @ValueSource(
            strings = {
                PLANTED + "'n': 1000, 'sigma': 0.1",
                PLANTED + "'n': 1000, 'sigma': 0.1, 'knownSigma': false",
                PLANTED + "'n': 60, 'sigma': 0.03",
                PLANTED + "'n': 21, 'sigma': 0.001",
                PLANTED + "'n': 200, 'sigma': 1e-5",
                PLANTED + "'n': 200, 'sigma': 0.2",
                PLANTED + "'n': 200, 'sigma': 0.3",
                PLANTED + "'n': 200, 'sigma': 3",
                PLANTED + "'n': 200, 'sigma': 0.2, 'covariance': 'squares'",
                "'dx': 20, 'dy': 17, 'rank': 4, 'decay': 3, 'n': 200, 'sigma': 0.001",
                SYSTEM + "'dx': 12, 'n': 9000",
                SYSTEM + "'dx': 13, 'n': 129",
                SYSTEM + "'dx': 14, 'n': 386, 'knownSigma': false",
                SYSTEM + "'dx': 14, 'n': 23, 'rank': 14, 'knownSigma': false"
            })
    void aTrialHasTheResultOfTheLongWay(String changes) {
        Spec spec = Cells.spec(changes);
        int count = 9;
        try (Engine cpu = new CpuEngine(1);
                Engine ejml = new EjmlEngine(1);
                Trials fast = new Trials(cpu, 0, spec.cells().get(0), spec.methods());
                Trials slow = new Trials(ejml, 0, spec.cells().get(0), spec.methods())) {
            Outcomes found = fast.run(0, count);
            Outcomes expected = slow.run(0, count);
            for (int m = 0; m < spec.methods().size(); m++) {
                for (int trial = 0; trial < count; trial++) {
                    assertEquals(expected.rank(trial, m), found.rank(trial, m));
                    assertEquals(1, found.error(trial, m) / expected.error(trial, m), 1e-10);
                }
            }
        }
    }

    @Test
    void theBoundsEncloseTheNormOfTheInverseAtAnyScale() {
        Random random = new Random(4);
        for (int rows : new int[] {9, 12, 900}) {
            RealMatrix r = new QRDecomposition(Reference.gaussian(random, rows, 9))
                    .getR()
                    .getSubMatrix(0, 8, 0, 8);
            double norm = new SingularValueDecomposition(MatrixUtils.inverse(r)).getNorm();
            DoubleStream.of(1, 1e-200, 1e-60, 1e60, 1e200).forEach(scale -> {
                try (Engine cpu = new CpuEngine(1);
                        Workspace workspace = Workspace.open(cpu, 3, 9)) {
                    double[] bounds = Decompositions.inverseNormBounds(workspace.share(
                                    Dense.of(r.scalarMultiply(scale).getData())))
                            .download()
                            .get(2)
                            .values();
                    assertTrue(bounds[0] <= norm / scale && norm / scale <= bounds[1], rows + " rows at " + scale);
                    assertTrue(scale != 1 || (bounds[0] > 0.7 * norm && (rows < 900 || bounds[1] < 1.3 * norm)));
                }
            });
        }
    }
}
