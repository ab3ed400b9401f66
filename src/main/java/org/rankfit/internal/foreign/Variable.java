package org.rankfit.internal.foreign;

/** A matrix that another program saved. */
public interface Variable {
    int rows();

    int columns();

    double get(int row, int column);
}
