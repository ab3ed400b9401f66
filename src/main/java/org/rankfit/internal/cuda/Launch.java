package org.rankfit.internal.cuda;

import java.nio.LongBuffer;
import jcuda.driver.CUfunction;
import jcuda.driver.JCudaDriver;

/** One launch of a kernel: add its parameters in order, each an 8-byte word, and then start it. */
final class Launch {
    /** The largest block that the kernels are compiled for. */
    static final int THREADS = 256;

    private static final int WARP = 32;
    private static final int MAX_STRIDING_BLOCKS = 1 << 16;

    // The page starts with cuLaunchKernel's "extra" list, which points at the size and the parameters that follow it.
    private static final long BUFFER_POINTER = 1;
    private static final long BUFFER_SIZE = 2;
    private static final long END = 0;
    private static final int SIZE_WORD = 5;
    private static final int FIRST_PARAMETER = 6;

    private final Kernel kernel;
    private final CUfunction function;
    private final long page;
    private final LongBuffer words;

    Launch(Kernel kernel, CUfunction function, HostPage page) {
        this.kernel = kernel;
        this.function = function;
        this.page = page.address();
        words = page.words().clear();
        with(BUFFER_POINTER, addressOf(FIRST_PARAMETER), BUFFER_SIZE, addressOf(SIZE_WORD), END, 0);
    }

    private long addressOf(int word) {
        return page + (long) word * Long.BYTES;
    }

    /** Adds integers and addresses. */
    Launch with(long... values) {
        words.put(values);
        return this;
    }

    Launch with(View view) {
        return with(view.address(), view.itemStep(), view.rowStep(), view.columnStep());
    }

    Launch with(Formula formula) {
        formula.addTo(this);
        return this;
    }

    Launch withFlag(boolean flag) {
        return with(flag ? 1 : 0);
    }

    Launch withNumbers(double... values) {
        for (double value : values) {
            words.put(Double.doubleToRawLongBits(value));
        }
        return this;
    }

    /** Adds the count as the last parameter, and starts a kernel that strides over that many pieces of work. */
    void over(long count) {
        with(count).start(Math.min(MAX_STRIDING_BLOCKS, (count + THREADS - 1) / THREADS), count, 0);
    }

    /** The whole number of warps that is nearest above {@code threads}, within the limit. */
    static int blockSize(long threads) {
        return (int) Math.min(THREADS, (threads + WARP - 1) / WARP * WARP);
    }

    /** Starts blocks of the {@link #blockSize} for these threads. */
    void start(long blocks, long threads, long sharedDoubles) {
        words.put(SIZE_WORD, (long) (words.position() - FIRST_PARAMETER) * Long.BYTES);
        int sharedBytes = Math.toIntExact(sharedDoubles * Double.BYTES);
        int code = JCudaDriver.cuLaunchKernel(
                function,
                Math.toIntExact(blocks),
                1,
                1,
                blockSize(threads),
                1,
                1,
                sharedBytes,
                null,
                null,
                Addresses.pointer(page));
        if (code != 0) {
            ReturnCodes.driver("cuLaunchKernel of " + kernel.symbol(), code);
        }
    }
}
