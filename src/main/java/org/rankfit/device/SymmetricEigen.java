package org.rankfit.device;

/** A = V diag(λ) Vᵀ for each symmetric n × n item. Its parts belong to the scope of A. */
public final class SymmetricEigen {
    private final DeviceBatch values;
    private final DeviceBatch vectors;

    SymmetricEigen(DeviceBatch values, DeviceBatch vectors) {
        this.values = values;
        this.vectors = vectors;
    }

    /** {@return λ, n × 1, descending} */
    public DeviceBatch eigenvalues() {
        return values;
    }

    /** {@return V, n × n, with orthonormal columns whose signs may differ between backends} */
    public DeviceBatch eigenvectors() {
        return vectors;
    }
}
