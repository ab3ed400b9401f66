package org.rankfit.internal.simulate;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;

/** A matrix that a spec brings, with what is derived from it once for all its cells. Threads can share it. */
public final class UserMatrix implements Serializable {
    private static final long serialVersionUID = 1;

    private final String name;
    private final Dense values;
    private final long digest;
    private transient @Nullable Integer rank;
    private transient @Nullable Double spectralRadius;
    private transient @Nullable Design design;
    private transient @Nullable Dense covarianceFactor;

    /** {@code name} is what tables and messages call it. */
    public UserMatrix(String name, Dense values) {
        if (values.values().length == 0 || !values.isFinite()) {
            throw new IllegalArgumentException(name + " must hold at least one number, and only finite ones");
        }
        this.name = name;
        this.values = values;
        this.digest = Hash.of(values);
    }

    /** A hash of the entries; 0 for no matrix. */
    static long digest(@Nullable UserMatrix matrix) {
        return matrix == null ? 0 : matrix.digest;
    }

    public String name() {
        return name;
    }

    public Dense values() {
        return values;
    }

    public synchronized int rank() {
        if (rank == null) {
            rank = HostAlgebra.rank(values);
        }
        return rank;
    }

    synchronized double spectralRadius() {
        if (spectralRadius == null) {
            spectralRadius = HostAlgebra.spectralRadius(values);
        }
        return spectralRadius;
    }

    synchronized Design asDesign() {
        if (design == null) {
            design = Design.of(values);
        }
        return design;
    }

    synchronized Dense covarianceFactor() {
        if (covarianceFactor == null) {
            covarianceFactor = Covariance.factorise(name, values);
        }
        return covarianceFactor;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof UserMatrix that && digest == that.digest && name.equals(that.name);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(digest);
    }

    @Override
    public String toString() {
        return name;
    }
}
