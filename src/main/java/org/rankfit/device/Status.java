package org.rankfit.device;

/**
 * The state of one item of a {@link DeviceBatch}. An item that has failed keeps its first status in all later results.
 * Later releases may add kinds of failure.
 */
public enum Status {
    /** Every entry is finite, and no operation behind it failed. */
    OK,
    /** An input held NaN or infinity, or a result overflowed. */
    NOT_FINITE,
    /** A Cholesky factorisation met a pivot that is not positive. */
    NOT_POSITIVE_DEFINITE,
    /** The columns of a solve's matrix are linearly dependent, to rounding. */
    SINGULAR,
    /** The iteration of an SVD or an eigendecomposition did not converge. */
    NOT_CONVERGED
}
