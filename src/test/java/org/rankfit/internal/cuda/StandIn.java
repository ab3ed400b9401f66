package org.rankfit.internal.cuda;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The settings and counters of the stand-in CUDA libraries, in the order of src/test/cuda/standin.h, which explains them. */
enum StandIn {
    DEVICES,
    CAPABILITY,
    DRIVER_VERSION,
    REVERSED,
    MEMORY,
    HIDDEN_MEMORY,
    FAIL_CALL,
    FAIL_LAUNCH,
    FAIL_ALLOCATION,
    UNCONVERGED_ITEM,
    SKEWED_ITEM,
    MISSING_BUILTINS,
    PLANTED_FAULT,
    RECORDING,
    COUNTING,
    CALLS,
    COMPILATIONS,
    LAUNCHES,
    ALLOCATIONS,
    REFUSED_ALLOCATIONS,
    BYTES_UP,
    BYTES_DOWN,
    PARAMETER_BYTES,
    FLOPS,
    BARRIERS,
    GLOBAL_BYTES,
    ACCESSED_BYTES,
    DEVICES_LAUNCHED,
    USED_BYTES,
    LIVE_RESOURCES,
    VIOLATIONS;

    private static final String HOME = System.getenv("STANDIN_HOME");

    static {
        if (HOME != null) {
            System.load(HOME + "/libcuda.so.1");
        }
    }

    static boolean isPresent() {
        return HOME != null;
    }

    @SuppressWarnings("EnumOrdinal") // KernelSourcesTest holds the two enums to one order.
    long get() {
        return read(ordinal());
    }

    @SuppressWarnings("EnumOrdinal")
    void set(long value) {
        write(ordinal(), value);
    }

    static Map<StandIn, Long> snapshot() {
        Map<StandIn, Long> values = new EnumMap<>(StandIn.class);
        for (StandIn knob : values()) {
            values.put(knob, knob.get());
        }
        return values;
    }

    /** By how much each counter grows during the work. */
    static Map<StandIn, Long> during(Runnable work) {
        Map<StandIn, Long> values = snapshot();
        work.run();
        values.replaceAll((knob, before) -> knob.get() - before);
        return values;
    }

    /** The calls and kernels that the work reaches. */
    static Set<String> traceOf(Runnable work) {
        traceAt(Integer.MAX_VALUE);
        work.run();
        StringBuilder text = new StringBuilder();
        for (int next = traceAt(0); next != 0; next = traceAt(text.length())) {
            text.append((char) next);
        }
        return text.toString().lines().collect(Collectors.toSet());
    }

    private static native int traceAt(int place);

    private static native long read(int knob);

    private static native void write(int knob, long value);
}
