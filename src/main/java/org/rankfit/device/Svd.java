package org.rankfit.device;

/** A = U diag(s) Vᵀ for each m × n item, with k = min(m, n) terms. Its parts belong to the scope of A. */
public final class Svd {
    private final DeviceBatch u;
    private final DeviceBatch values;
    private final DeviceBatch v;

    Svd(DeviceBatch u, DeviceBatch values, DeviceBatch v) {
        this.u = u;
        this.values = values;
        this.v = v;
    }

    /** {@return U, m × k, with orthonormal columns whose signs may differ between backends} */
    public DeviceBatch leftVectors() {
        return u;
    }

    /** {@return s, k × 1, descending} */
    public DeviceBatch singularValues() {
        return values;
    }

    /** {@return V, n × k, with orthonormal columns} */
    public DeviceBatch rightVectors() {
        return v;
    }
}
