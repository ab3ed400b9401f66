package org.rankfit.internal.cpu;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/**
 * The SIMD kernels, or why this JVM cannot run them.
 *
 * @param missing empty if {@code simd} is there
 */
record SimdSupport(@Nullable Simd simd, String missing) {
    static final String LANES_PROPERTY = "rankfit.lanes";
    private static final String MODULE = "jdk.incubator.vector";

    /** Found on first use, which a small job never makes. */
    static final SimdSupport HERE = find();

    private static SimdSupport find() {
        if (Integer.getInteger(LANES_PROPERTY, 2) < 2) {
            return without("the property " + LANES_PROPERTY + " turns them off");
        }
        if (ModuleLayer.boot().findModule(MODULE).isEmpty() && !loadModule()) {
            return without("start Java with --add-modules=" + MODULE);
        }
        try {
            if (!compilesVectors()) {
                return without("they need the C2 compiler and a processor with fused multiply-add");
            }
            Class<?> kernels = Class.forName("org.rankfit.internal.cpu.lanes.VectorSimd");
            return new SimdSupport((Simd) kernels.getConstructor().newInstance(), "");
        } catch (ReflectiveOperationException | LinkageError | IllegalArgumentException e) {
            return without("they do not load on this JVM (" + e + ")");
        }
    }

    private static SimdSupport without(String reason) {
        return new SimdSupport(
                null, "no SIMD kernels, so sweeps of small matrices are several times slower: " + reason);
    }

    /** The launcher grants this access in place of --add-modules, which makes the JVM print a warning at every start. */
    private static boolean loadModule() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, MODULE);
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    /** Elsewhere the Vector API is emulated, hundreds of times slower than OpenBLAS. */
    private static boolean compilesVectors() {
        HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return vm != null
                && vm.getVMOption("UseFMA").getValue().equals("true")
                && vm.getVMOption("UseCompiler").getValue().equals("true")
                && vm.getVMOption("TieredStopAtLevel").getValue().equals("4");
    }
}
