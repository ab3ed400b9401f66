package org.rankfit.internal.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.foreign.Variable;

/** A variable as a .npy file, a row at a time. */
final class NpyBytes extends ProducedBytes {
    private final Variable variable;
    private int row = -1;

    NpyBytes(Variable variable) {
        this.variable = variable;
    }

    /** How much of it has been produced, from 0 to 1. */
    double share() {
        return (row + 1.0) / (variable.rows() + 1.0);
    }

    @Override
    byte @Nullable [] produce() {
        if (row == variable.rows()) {
            return null;
        }
        int i = row++;
        if (i < 0) {
            return NpyArray.header("f8", variable.rows() + ", " + variable.columns());
        }
        ByteBuffer bytes =
                ByteBuffer.allocate(Double.BYTES * variable.columns()).order(ByteOrder.LITTLE_ENDIAN);
        for (int j = 0; j < variable.columns(); j++) {
            bytes.putDouble(variable.get(i, j));
        }
        return bytes.array();
    }
}
