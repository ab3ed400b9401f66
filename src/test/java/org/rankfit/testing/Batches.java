package org.rankfit.testing;

import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Workspace;

/** Moves reference matrices across the seam. */
public final class Batches {
    private Batches() {}

    /** One item goes to OpenBLAS on the cpu backend, and five fill no number of SIMD lanes. */
    public static void inEachBatchSize(Backend backend, Consumer<Workspace> test) {
        for (int items : new int[] {1, 5}) {
            try (Workspace workspace = open(backend, items)) {
                test.accept(workspace);
            }
        }
    }

    public static Workspace open(Backend backend, int items) {
        return Workspace.open(DeviceAccess.engine(backend), items, 50);
    }

    public static List<RealMatrix> gaussians(Random random, Workspace workspace, int rows, int columns) {
        return Stream.generate(() -> Reference.gaussian(random, rows, columns))
                .limit(workspace.items())
                .toList();
    }

    public static RealMatrix upperPart(RealMatrix a) {
        RealMatrix upper = a.copy();
        for (int i = 0; i < a.getRowDimension(); i++) {
            for (int j = 0; j < Math.min(i, a.getColumnDimension()); j++) {
                upper.setEntry(i, j, 0);
            }
        }
        return upper;
    }

    public static Batch upload(Workspace workspace, List<RealMatrix> items) {
        return workspace.upload(
                items.stream().map(item -> Dense.of(item.getData())).toList());
    }

    public static void assertEach(IntFunction<RealMatrix> expected, Batch actual, double tolerance) {
        List<Dense> items = actual.download();
        for (int i = 0; i < items.size(); i++) {
            Reference.assertClose(expected.apply(i), items.get(i).toArray(), tolerance);
        }
    }
}
