package org.rankfit.internal.simulate;

/** How a cell's A and rows come about. */
public enum Scenario {
    /** Independent rows, or the user's fixed X. */
    REGRESSION,
    /** One trajectory of x ← A x + noise, from 0. */
    SYSTEM,
    /** One fixed X, whose right singular vectors A takes in a shifted order. */
    ALIGNMENT
}
