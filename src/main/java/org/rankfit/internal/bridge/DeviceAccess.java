package org.rankfit.internal.bridge;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rankfit.device.Backend;
import org.rankfit.device.DeviceBatch;
import org.rankfit.device.HostBatch;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Engine;

/** What lies behind the classes of {@code org.rankfit.device}. */
public abstract class DeviceAccess {
    private static volatile @Nullable DeviceAccess installed;

    /** Called before the first backend exists. */
    public static void install(DeviceAccess access) {
        installed = access;
    }

    public static DeviceAccess get() {
        return Objects.requireNonNull(installed, "backend");
    }

    /** Throws {@link IllegalStateException} once the backend is closed. */
    public static Engine engine(Backend backend) {
        Objects.requireNonNull(backend, "backend");
        return get().engineOf(backend);
    }

    protected abstract Engine engineOf(Backend backend);

    /** The engine that holds it. */
    public abstract Engine engineOf(DeviceBatch batch);

    public abstract List<Dense> matrices(HostBatch batch);

    /** Its numbers, once it is found usable beside {@code sibling}. A failed item has one that is not finite. */
    public abstract Batch unwrap(DeviceBatch batch, DeviceBatch sibling);

    /** A result in the scope of its sources, whose failures it inherits. */
    public abstract DeviceBatch wrap(Batch result, DeviceBatch... sources);

    /** Gives the work a way to make public batches of the engine's own, which are of no use once it returns. */
    public abstract void lend(Engine engine, Borrower work);

    /** See {@link #lend}. */
    public interface Borrower {
        void run(Function<Batch, DeviceBatch> wrap);
    }
}
