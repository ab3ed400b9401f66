package org.rankfit.device;

import java.util.concurrent.atomic.AtomicBoolean;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.seam.Effort;
import org.rankfit.internal.seam.Engine;

/** The one implementation of {@link Backend}. */
final class OpenBackend implements Backend {
    static {
        DeviceAccess.install(new DeviceInsides());
    }

    private final Engine engine;
    private final AtomicBoolean closed = new AtomicBoolean();

    OpenBackend(Engine engine) {
        this.engine = engine;
    }

    /** Throws {@link IllegalStateException} once the backend is closed. */
    Engine engine() {
        if (closed.get()) {
            throw new IllegalStateException("the " + engine.name() + " backend is closed");
        }
        return engine;
    }

    @Override
    public String name() {
        return engine.chosenFor(Effort.ENDLESS).name();
    }

    @Override
    public String device() {
        return engine.chosenFor(Effort.ENDLESS).device();
    }

    @Override
    public Scope openScope() {
        Engine chosen = engine().chosenFor(Effort.ENDLESS);
        return new Scope(chosen, this::engine);
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            engine.close();
        }
    }

    @Override
    public String toString() {
        return name() + " (" + device() + ")";
    }
}
