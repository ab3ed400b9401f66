package org.rankfit.internal.model;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.cpu.CpuEngine;
import org.rankfit.internal.ejml.EjmlEngine;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Workspace;

/** Where a model does its algebra once the backend that fitted it may be closed: on the calling thread alone. */
public enum HostBackend {
    PURE_JAVA,

    /** OpenBLAS, for work that is worth loading it and where it loads. */
    FASTEST;

    /** Before the JIT has compiled it, pure Java does about this many operations in the time that OpenBLAS takes to load. */
    private static final double LEAST_NATIVE_WORK = 5e6;

    /** Who fitted in pure Java may have a reason to keep native code out. */
    public static HostBackend after(String backend) {
        return backend.equals("ejml") ? PURE_JAVA : FASTEST;
    }

    /** Opens an engine for about {@code work} operations. */
    public Engine open(double work) {
        Engine fast = this == FASTEST && work >= LEAST_NATIVE_WORK ? cpu() : null;
        return fast != null ? fast : new EjmlEngine(1);
    }

    /** Runs about {@code work} operations on a batch of one. */
    public <T> T run(double work, Function<Workspace, T> body) {
        try (Engine engine = open(work);
                Workspace workspace = Workspace.open(engine.forSmallJob(), 1, 1)) {
            return body.apply(workspace);
        }
    }

    private static @Nullable Engine cpu() {
        try {
            return new CpuEngine(1);
        } catch (UnsupportedOperationException | LinkageError e) {
            return null;
        }
    }
}
