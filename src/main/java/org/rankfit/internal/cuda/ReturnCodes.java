package org.rankfit.internal.cuda;

import jcuda.driver.CUresult;
import jcuda.jcublas.cublasStatus;
import jcuda.jcusolver.cusolverStatus;
import jcuda.nvrtc.nvrtcResult;
import org.rankfit.internal.seam.DeviceMemoryException;

/** Turns return codes into exceptions that name the call. JCuda's own switch for that would change the whole process. */
final class ReturnCodes {
    private ReturnCodes() {}

    static void driver(String call, int code) {
        if (code != CUresult.CUDA_SUCCESS) {
            throw failure(call, code, CUresult.stringFor(code), code == CUresult.CUDA_ERROR_OUT_OF_MEMORY);
        }
    }

    static void blas(String call, int code) {
        if (code != cublasStatus.CUBLAS_STATUS_SUCCESS) {
            throw failure(call, code, cublasStatus.stringFor(code), code == cublasStatus.CUBLAS_STATUS_ALLOC_FAILED);
        }
    }

    static void solver(String call, int code) {
        if (code != cusolverStatus.CUSOLVER_STATUS_SUCCESS) {
            throw failure(
                    call, code, cusolverStatus.stringFor(code), code == cusolverStatus.CUSOLVER_STATUS_ALLOC_FAILED);
        }
    }

    static void compiler(String call, int code) {
        if (code != nvrtcResult.NVRTC_SUCCESS) {
            throw failure(call, code, nvrtcResult.stringFor(code), false);
        }
    }

    private static IllegalStateException failure(String call, int code, String name, boolean outOfMemory) {
        String message = call + " failed with " + name + " (" + code + ")";
        return outOfMemory
                ? new DeviceMemoryException("the GPU is out of memory: " + message)
                : new IllegalStateException(message);
    }
}
