package org.rankfit.device;

import java.util.concurrent.atomic.AtomicBoolean;
import org.rankfit.internal.seam.Engine;

/** The one implementation of {@link Backend}. */
final class OpenBackend implements Backend, Engine.Holder {
    private final Engine engine;
    private final AtomicBoolean closed = new AtomicBoolean();

    OpenBackend(Engine engine) {
        this.engine = engine;
    }

    @Override
    public Engine engine() {
        if (closed.get()) {
            throw new IllegalStateException("the " + name() + " backend is closed");
        }
        return engine;
    }

    @Override
    public String name() {
        return engine.name();
    }

    @Override
    public String device() {
        return engine.device();
    }

    @Override
    public Scope openScope() {
        return new Scope(this);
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
