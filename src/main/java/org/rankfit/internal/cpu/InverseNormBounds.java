package org.rankfit.internal.cpu;

import org.rankfit.internal.host.HostBuffer;
import org.rankfit.internal.host.HostKernels;
import org.rankfit.internal.seam.Buffer;
import org.rankfit.internal.seam.Kernels.Window;

/**
 * Bounds ‖R⁻¹‖₂ in O(d²), by two steps of the power method. From below, on R itself. From above, on the matrix M with
 * |r_ii| on its diagonal and −|r_ij| beside it: M⁻¹ ≥ |R⁻¹| entry by entry, and no eigenvalue of M⁻¹M⁻ᵀ exceeds the
 * largest factor by which it multiplies an entry of a positive vector (Collatz and Wielandt).
 */
public final class InverseNormBounds {
    /** Far above the rounding errors of a solve. */
    private static final double MARGIN = 1.001;

    /** Smaller entries may have lost digits to underflow. */
    private static final double LEAST_ENTRY = 1e-140;

    private InverseNormBounds() {}

    /** One step of a substitution with R and with M, whose two vectors lie in pairs. Positions and steps are in entries. */
    public interface Elimination {
        /** Divides the pair at {@code from} by the pivot, and takes it out of the {@code count} pairs that follow. */
        void run(double[] r, int pivot, int step, double[] pairs, int from, int direction, int count);
    }

    /** For one item at a time. */
    static void eliminate(double[] r, int pivot, int step, double[] pairs, int from, int direction, int count) {
        double x = pairs[from] / r[pivot];
        double y = pairs[from + 1] / Math.abs(r[pivot]);
        pairs[from] = x;
        pairs[from + 1] = y;
        for (int k = 1; k <= count; k++) {
            double entry = r[pivot + k * step];
            pairs[from + k * direction] -= entry * x;
            pairs[from + k * direction + 1] += Math.abs(entry) * y;
        }
    }

    static void write(HostKernels kernels, Elimination elimination, Buffer r, Buffer out) {
        int n = r.rows();
        HostBuffer before = kernels.allocate(n, 2);
        HostBuffer after = kernels.allocate(n, 2);
        kernels.fill(1, before);
        step(kernels, elimination, r, before);
        kernels.copy(new Window(before, 0, 2, 1), new Window(after, 0, 2, 1), n, 2);
        step(kernels, elimination, r, after);
        for (int item = 0; item < kernels.items(); item++) {
            bound(before.view(item), after.view(item), n, HostBuffer.of(out), item);
        }
        kernels.release(after);
        kernels.release(before);
    }

    private static void step(HostKernels kernels, Elimination elimination, Buffer r, Buffer pairs) {
        int n = r.rows();
        kernels.forEachGroup(r.size(), g -> {
            for (int i = 0; i < n; i++) {
                elimination.run(HostBuffer.group(r, g), i * n + i, 1, HostBuffer.group(pairs, g), 2 * i, 2, n - 1 - i);
            }
            for (int i = n - 1; i >= 0; i--) {
                elimination.run(HostBuffer.group(r, g), i * n + i, -n, HostBuffer.group(pairs, g), 2 * i, -2, i);
            }
        });
    }

    private static void bound(double[] before, double[] after, int n, HostBuffer out, int item) {
        double squares = 0;
        double products = 0;
        double growth = 0;
        for (int i = 0; i < 2 * n; i += 2) {
            squares += after[i] * after[i];
            products += after[i] * before[i];
            double factor = after[i + 1] > LEAST_ENTRY ? after[i + 1] / before[i + 1] : Double.POSITIVE_INFINITY;
            growth = Math.max(growth, factor);
        }
        double lower = squares > LEAST_ENTRY * LEAST_ENTRY ? Math.sqrt(squares / products) / MARGIN : 0;
        out.set(item, 0, Double.isFinite(lower) ? lower : 0);
        out.set(item, 1, Double.isNaN(growth) ? Double.POSITIVE_INFINITY : Math.sqrt(growth) * MARGIN);
    }
}
