package org.rankfit.internal.model;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Decompositions;

/** The singular values of least squares, computed when first asked for: most callers never do. */
public final class LazySpectrum implements Serializable {
    private static final long serialVersionUID = 1;

    private final HostBackend host;
    private final int exponent;
    private Dense matrix;
    private boolean computed;

    private LazySpectrum(HostBackend host, Dense matrix, int exponent, boolean computed) {
        this.host = host;
        this.matrix = matrix;
        this.exponent = exponent;
        this.computed = computed;
    }

    /** The spectrum of matrix · 2^exponent. */
    public static LazySpectrum of(HostBackend host, Dense matrix, int exponent) {
        return new LazySpectrum(host, matrix, exponent, false);
    }

    /** The same, from the matrix's singular values. */
    public static LazySpectrum known(Dense values, int exponent) {
        return new LazySpectrum(HostBackend.PURE_JAVA, values, exponent, true);
    }

    static LazySpectrum known(double[] values) {
        return known(new Dense(1, values.length, values), 0);
    }

    /** A copy of the values, descending. */
    public synchronized double[] values() {
        if (!computed) {
            Dense whole = matrix;
            matrix = host.run(
                    4.0 * whole.values().length * Math.min(whole.rows(), whole.columns()),
                    workspace -> Decompositions.singularValues(workspace.share(whole))
                            .download()
                            .get(0));
            computed = true;
        }
        return Arrays.stream(matrix.values())
                .map(value -> Math.scalb(value, exponent))
                .toArray();
    }

    /** Synchronised, so that the fields that are written belong together. */
    private synchronized void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
    }
}
