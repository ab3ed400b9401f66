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

    /** Below this, pinned memory saves less than its events cost. */
    private static final int LEAST_STREAMED_DOUBLES = 1 << 17;

    /** Puts the first {@code size} numbers of each array one after another. */
    static void upload(Operation operation, double[][] items, int size, long out) {
        long given = (long) items.length * size;
        if (given <= LITERAL_DOUBLES) {
            operation
                    .launch(Kernel.PLACE_LITERAL)
                    .withNumbers(Arrays.copyOf(pack(items, size), LITERAL_DOUBLES))
                    .with(out)
                    .over(given);
        } else if (given < LEAST_STREAMED_DOUBLES) {
            operation.enter();
            ReturnCodes.driver(
                    "cuMemcpyHtoD",
                    JCudaDriver.cuMemcpyHtoD(pointer(out), Pointer.to(pack(items, size)), bytes(items.length, size)));
        } else {
            for (long first = 0; first < given; first += Uploader.DOUBLES) {
                stream(operation, items, size, first, (int) Math.min(Uploader.DOUBLES, given - first), out);
            }
        }
    }

    private static void stream(Operation operation, double[][] items, int size, long first, int count, long out) {
        operation
                .uploader()
                .send(
                        pinned -> {
                            while (pinned.position() < count) {
                                long next = first + pinned.position();
                                int offset = (int) (next % size);
                                pinned.put(
                                        items[(int) (next / size)],
                                        offset,
                                        Math.min(size - offset, count - pinned.position()));
                            }
                        },
                        arrived -> operation
                                .launch(Kernel.EVALUATE)
                                .with(Formula.of(View.rowMajor(arrived, 1, count)))
                                .with(View.rowMajor(out + first * Double.BYTES, 1, count))
                                .with(1, count)
                                .over(count));
    }

    static void download(Operation operation, View from, double[][] items) {
        operation.enter();
        int size = (int) from.itemStep();
        // The copy would wait too, but would hold a Java array, and with it the garbage collector, all that time.
        Device.await();
        inPacks(items.length, size, (first, count) -> {
            double[] packed = count == 1 ? items[first] : new double[count * size];
            ReturnCodes.driver(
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

    private static double[] pack(double[][] items, int size) {
        double[] packed = new double[items.length * size];
        for (int i = 0; i < items.length; i++) {
            System.arraycopy(items[i], 0, packed, i * size, size);
        }
        return packed;
    }

    private static long bytes(int count, int size) {
        return (long) count * size * Double.BYTES;
    }
}
