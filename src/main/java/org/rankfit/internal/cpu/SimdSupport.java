package org.rankfit.internal.cpu;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Libraries;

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
            String obstacle = compilerObstacle(SimdSupport::vmFlag);
            if (!obstacle.isEmpty()) {
                return without(obstacle);
            }
            Libraries.link(MODULE + ".DoubleVector");
            Class<?> kernels = Class.forName("org.rankfit.internal.cpu.lanes.VectorSimd");
            return new SimdSupport((Simd) kernels.getConstructor().newInstance(), "");
        } catch (ReflectiveOperationException | LinkageError e) {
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

    /**
     * Why the Vector API would be emulated, hundreds of times slower than OpenBLAS; empty if it is compiled.
     *
     * @param flags gives the value of a flag of HotSpot, or "" if this JVM has no such flag
     */
    static String compilerObstacle(UnaryOperator<String> flags) {
        if (flags.apply("UseJVMCICompiler").equals("true")) {
            return "the Graal compiler cannot compile them; start Java with -XX:-UseJVMCICompiler";
        }
        if (!flags.apply("UseCompiler").equals("true")
                || !flags.apply("TieredStopAtLevel").equals("4")
                || flags.apply("CompilationMode").equals("quick-only")) {
            return "they need HotSpot's C2 compiler; start Java without -Xint, -XX:TieredStopAtLevel and the like";
        }
        return flags.apply("UseFMA").equals("true") ? "" : "they need a processor with fused multiply-add";
    }

    private static String vmFlag(String name) {
        try {
            HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return vm == null ? "" : vm.getVMOption(name).getValue();
        } catch (IllegalArgumentException noSuchFlag) {
            return "";
        }
    }
}
