package org.rankfit.device;

import java.util.List;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Engine;

/** This package's side of {@link DeviceAccess}. */
final class DeviceInsides extends DeviceAccess {
    @Override
    protected Engine engineOf(Backend backend) {
        return ((OpenBackend) backend).engine();
    }

    @Override
    public Engine engineOf(DeviceBatch batch) {
        return batch.scope().engine();
    }

    @Override
    public List<Dense> matrices(HostBatch batch) {
        return batch.matrices();
    }

    @Override
    public Batch unwrap(DeviceBatch batch, DeviceBatch sibling) {
        return sibling.operand(batch);
    }

    @Override
    public DeviceBatch wrap(Batch result, DeviceBatch... sources) {
        return new DeviceBatch(sources[0].scope(), result, Status.NOT_CONVERGED, sources);
    }

    @Override
    public void lend(Engine engine, Borrower work) {
        try (Scope scope = new Scope(engine, () -> {})) {
            work.run(scope::wrap);
        }
    }
}
