package org.rankfit.internal.cpu;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;

/**
 * Corrects the choice of kernels in OpenBLAS 0.3.23, the last build for glibc 2.28. It takes Intel's processors from
 * Raptor Lake and Emerald Rapids on for a Pentium 4, whose kernels have no AVX (OpenBLAS #4267). Its one setting for
 * this is an environment variable, which the whole process would share.
 */
final class BlasCore {
    private static final String AFFECTED = "OpenBLAS 0.3.23 DYNAMIC_ARCH";

    /** Where that build's table of kernels keeps the function that sets their block sizes. */
    private static final long INITIALISER_OFFSET = 0x1090;

    private BlasCore() {}

    /** Call it before any computation. */
    static void correct(NativeLibrary library) {
        if (Platform.isLinux()
                && Platform.isIntel()
                && Blas.openblas_get_config().startsWith(AFFECTED)
                && Blas.openblas_get_corename().equals("Prescott")
                && supports(library, "avx2")) {
            String core = supports(library, "avx512") ? "SKYLAKEX" : "HASWELL";
            Pointer table = library.getGlobalVariableAddress("gotoblas_" + core);
            library.getGlobalVariableAddress("gotoblas").setPointer(0, table);
            Function.getFunction(table.getPointer(INITIALISER_OFFSET)).invokeVoid(new Object[0]);
        }
    }

    private static boolean supports(NativeLibrary library, String instructions) {
        return library.getFunction("support_" + instructions).invokeInt(new Object[0]) != 0;
    }
}
