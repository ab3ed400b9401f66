package org.rankfit.internal.seam;

/** What a {@link RandomStream} can be drawn as. */
public enum Distribution {
    /** Standard normal. */
    NORMAL,
    /** Uniform on (0, 1). */
    UNIFORM
}
