package org.rankfit.internal.cuda;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import org.rankfit.Estimator;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.device.Backend;

/** Counts what trials and a large fit ask of a device, on the stand-ins, and the bound that this puts on two cards. */
public final class GpuModel {
    /** A card's published peaks: double precision without tensor cores, memory, and its bus in one direction. */
    private record Card(double flops, double bytes, double busBytes) {
        static final Card A100 = new Card(9.7e12, 1555e9, 32e9);
        static final Card T4 = new Card(0.254e12, 320e9, 16e9);

        /** No run can be faster than the slowest of the three at its peak. */
        double leastSeconds(Map<StandIn, Long> used) {
            return Math.max(
                    used.get(StandIn.FLOPS) / flops,
                    Math.max(used.get(StandIn.GLOBAL_BYTES) / bytes, onBus(used) / busBytes));
        }
    }

    private GpuModel() {}

    public static void main(String[] arguments) throws IOException {
        StandIn.COUNTING.set(1);
        System.out.println(
                "Counts on host stand-ins, for a trial or a fit. The last two columns are a model, not a measurement.");
        System.out.println("| work | Mflop | barriers | global kB | loaded and stored kB | bus bytes"
                + " | launches a batch | calls a batch | A100, at most a second | T4, at most a second |");
        System.out.println("|---".repeat(10) + "|");
        trials(16, 64);
        trials(50, 32);
        trials(200, 4);
        fit(50_000, 300);
    }

    private static void trials(int size, int items) throws IOException {
        print(
                "trial, d = " + size + " (batch of " + items + ")",
                SweepResourcesTest.secondBatch(SweepResourcesTest.thresholding(size), items),
                items);
    }

    private static void fit(int rows, int size) {
        Matrix x = normals(rows, size);
        double[] targets = Fixtures.normals(1, size, rows).get(0).values();
        double[] features = x.toRowMajor();
        for (int i = 0; i < targets.length; i++) {
            targets[i] += i % size < 10 ? features[i] : 0;
        }
        Matrix y = Matrix.ofRowMajor(rows, size, targets);
        try (Backend backend = Backend.named("cuda:0")) {
            Regression regression = Regression.using(Estimator.thresholded());
            print("fit, " + rows + " x " + size, StandIn.during(() -> regression.fit(backend, x, y)), 1);
        }
    }

    private static Matrix normals(int rows, int columns) {
        return Matrix.ofRowMajor(
                rows, columns, Fixtures.normals(1, rows, columns).get(0).values());
    }

    private static void print(String work, Map<StandIn, Long> used, int items) {
        System.out.printf(
                Locale.ROOT,
                "| %s | %,.2f | %,d | %,d | %,d | %,d | %d | %d | %.2g | %.2g |%n",
                work,
                used.get(StandIn.FLOPS) / 1e6 / items,
                used.get(StandIn.BARRIERS) / items,
                used.get(StandIn.GLOBAL_BYTES) / 1000 / items,
                used.get(StandIn.ACCESSED_BYTES) / 1000 / items,
                onBus(used) / items,
                used.get(StandIn.LAUNCHES),
                used.get(StandIn.CALLS),
                items / Card.A100.leastSeconds(used),
                items / Card.T4.leastSeconds(used));
    }

    private static long onBus(Map<StandIn, Long> used) {
        return used.get(StandIn.BYTES_UP) + used.get(StandIn.BYTES_DOWN) + used.get(StandIn.PARAMETER_BYTES);
    }
}
