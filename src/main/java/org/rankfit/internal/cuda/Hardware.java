package org.rankfit.internal.cuda;

import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_CLOCK_RATE;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT;
import static jcuda.driver.CUdevice_attribute.CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/**
 * What the driver tells of a GPU without opening it.
 *
 * @param capability 80 for compute capability 8.0
 * @param sharedBytes the most shared memory that a block can ask for
 * @param doubleFlops its peak rate in double precision, without tensor cores
 */
record Hardware(int ordinal, CUdevice handle, String name, int capability, int sharedBytes, double doubleFlops) {
    /** What every block may have without asking. */
    static final int DEFAULT_SHARED_BYTES = 48 << 10;

    private static final int LEAST_DRIVER = 12_000;

    /** Starts the driver and lists its devices, or throws {@link UnsupportedOperationException} if it has none. */
    static List<Hardware> discover() {
        int[] version = new int[1];
        ReturnCodes.driver("cuDriverGetVersion", JCudaDriver.cuDriverGetVersion(version));
        if (version[0] < LEAST_DRIVER) {
            throw new UnsupportedOperationException("the NVIDIA driver supports CUDA " + version[0] / 1000 + "."
                    + version[0] % 1000 / 10 + ", but 12 is needed; update it to release 525 or later");
        }
        int[] count = new int[1];
        int started = JCudaDriver.cuInit(0);
        if (started != CUresult.CUDA_ERROR_NO_DEVICE) {
            ReturnCodes.driver("cuInit", started);
            ReturnCodes.driver("cuDeviceGetCount", JCudaDriver.cuDeviceGetCount(count));
        }
        if (count[0] == 0) {
            throw new UnsupportedOperationException(
                    "the NVIDIA driver sees no CUDA device; check nvidia-smi and CUDA_VISIBLE_DEVICES");
        }
        return IntStream.range(0, count[0]).mapToObj(Hardware::describe).toList();
    }

    private static Hardware describe(int ordinal) {
        CUdevice handle = new CUdevice();
        ReturnCodes.driver("cuDeviceGet", JCudaDriver.cuDeviceGet(handle, ordinal));
        byte[] name = new byte[256];
        ReturnCodes.driver("cuDeviceGetName", JCudaDriver.cuDeviceGetName(name, name.length - 1, handle));
        String padded = new String(name, StandardCharsets.UTF_8);
        int capability = 10 * attribute(handle, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
                + attribute(handle, CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
        return new Hardware(
                ordinal,
                handle,
                padded.substring(0, padded.indexOf('\0')),
                capability,
                Math.max(
                        DEFAULT_SHARED_BYTES, attribute(handle, CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN)),
                doubleFlops(handle, capability));
    }

    /** Each lane does a fused multiply-add a cycle. The driver tells all but the lanes of a multiprocessor. */
    private static double doubleFlops(CUdevice handle, int capability) {
        int singleLanes = capability == 60 || (capability >= 70 && capability <= 80) ? 64 : 128;
        double hertz = 1e3 * attribute(handle, CU_DEVICE_ATTRIBUTE_CLOCK_RATE);
        return 2
                * hertz
                * singleLanes
                * attribute(handle, CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT)
                / Math.max(1, attribute(handle, CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO));
    }

    boolean fitsSharedMemory(long doubles) {
        return doubles * Double.BYTES <= sharedBytes;
    }

    private static int attribute(CUdevice handle, int attribute) {
        int[] value = new int[1];
        ReturnCodes.driver("cuDeviceGetAttribute", JCudaDriver.cuDeviceGetAttribute(value, attribute, handle));
        return value[0];
    }

    @Override
    public String toString() {
        return "cuda:" + ordinal + " " + name + " (sm_" + capability + ")";
    }
}
