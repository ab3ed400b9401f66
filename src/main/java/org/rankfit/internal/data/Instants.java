package org.rankfit.internal.data;

import java.io.IOException;

/** Takes a system's instants in the order of time. */
public interface Instants {
    /** The arrays are the caller's, and will be overwritten. */
    void add(double[] state, double[] input) throws IOException;

    void endTrajectory() throws IOException;
}
