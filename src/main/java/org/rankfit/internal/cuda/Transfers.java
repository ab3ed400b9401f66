package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.Addresses.pointer;

import java.util.Arrays;
import jcuda.Pointer;
import jcuda.driver.JCudaDriver;

/** Moves items between Java arrays and the device, many to a call. */
final class Transfers {
    /** The length of the struct Literal in elementwise.cu. */
    private static final int LITERAL_DOUBLES = 128;

    /** The most numbers that are packed for one copy. */
    private static final int PACKED_DOUBLES = 1 << 23;

    private Transfers() {}

    /** Takes one array for each item, or one for all. */
    static void upload(Operation operation, double[][] items, View out) {
        int size = (int) out.itemStep();
        long given = (long) items.length * size;
        if (given <= LITERAL_DOUBLES) {
            operation
                    .launch(Kernel.REPEAT_LITERAL)
                    .withNumbers(Arrays.copyOf(pack(items, 0, items.length, size), LITERAL_DOUBLES))
                    .with(given, out.address())
                    .over((long) operation.items() * size);
            return;
        }
        inPacks(
                items.length,
                size,
                (first, count) -> Status.driver(
                        "cuMemcpyHtoD",
                        JCudaDriver.cuMemcpyHtoD(
                                pointer(out.item(first)),
                                Pointer.to(pack(items, first, count, size)),
                                bytes(count, size))));
        if (items.length < operation.items()) {
            operation
                    .launch(Kernel.COPY)
                    .with(new View(out.address(), 0, 0, 1))
                    .with(new View(out.item(1), size, 0, 1))
                    .with(1, size)
                    .over((operation.items() - 1L) * size);
        }
    }

    static void download(View from, double[][] items) {
        int size = (int) from.itemStep();
        // The copy would wait too, but would hold a Java array, and with it the garbage collector, all that time.
        Device.await();
        inPacks(items.length, size, (first, count) -> {
            double[] packed = count == 1 ? items[first] : new double[count * size];
            Status.driver(
                    "cuMemcpyDtoH",
                    JCudaDriver.cuMemcpyDtoH(Pointer.to(packed), pointer(from.item(first)), bytes(count, size)));
            for (int i = 0; count > 1 && i < count; i++) {
                System.arraycopy(packed, i * size, items[first + i], 0, size);
            }
        });
    }

    private static void inPacks(int items, int size, Operation.Chunk copy) {
        int most = Math.max(1, PACKED_DOUBLES / size);
        for (long first = 0; first < items; first += most) {
            copy.run((int) first, (int) Math.min(most, items - first));
        }
    }

    private static double[] pack(double[][] items, int first, int count, int size) {
        if (count == 1) {
            return items[first];
        }
        double[] packed = new double[count * size];
        for (int i = 0; i < count; i++) {
            System.arraycopy(items[first + i], 0, packed, i * size, size);
        }
        return packed;
    }

    private static long bytes(int count, int size) {
        return (long) count * size * Double.BYTES;
    }
}
