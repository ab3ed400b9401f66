package org.rankfit.internal.cpu;

import org.rankfit.internal.host.HostBuffer;

/**
 * Finds leading eigenvalues and eigenvectors of positive semidefinite matrices, to an absolute accuracy of a few
 * roundings of the largest. It overwrites its input. An item on which it fails gets NaN.
 */
public interface EigenSolver {
    /** The largest eigenvalue must lie between these, so that no square leaves the range of a double. */
    double LEAST_SCALE = 1e-100;

    double GREATEST_SCALE = 1e100;

    void largest(HostBuffer symmetric, HostBuffer out);

    /** {@code symmetric} must outlive the result. With {@code overlap}, the work may go on beside the caller's next. */
    Eigenpairs begin(HostBuffer symmetric, boolean overlap);

    /** An eigendecomposition that goes only as far as it is asked to. */
    interface Eigenpairs {
        /** Writes the descending eigenvalues. Those up to floor², or past the first {@code limit}, may be too small. */
        void values(HostBuffer floor, int limit, HostBuffer out);

        /** Writes the eigenvectors of the first values, one for each column. */
        void vectors(HostBuffer out);

        void release();
    }
}
