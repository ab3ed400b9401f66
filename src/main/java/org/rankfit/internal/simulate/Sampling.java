package org.rankfit.internal.simulate;

/** How a trial's summary is drawn. */
public enum Sampling {
    /** Without its rows, wherever that is exact. */
    AUTO,
    EXPLICIT
}
