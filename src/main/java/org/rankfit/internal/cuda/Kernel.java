package org.rankfit.internal.cuda;

import java.util.Locale;

/** The entry points in kernels/, each with its file. */
enum Kernel {
    PLACE_LITERAL("elementwise.cu"),
    EVALUATE("elementwise.cu"),
    MIRROR("elementwise.cu"),
    CENTRE_ROWS("elementwise.cu"),
    SOLVE("solve.cu"),
    TRIDIAGONALISE("tridiagonal.cu"),
    SPECTRAL_NORM("tridiagonal.cu"),
    LEADING_VALUES("tridiagonal.cu"),
    LEADING_VECTORS("vectors.cu"),
    PROJECT("vectors.cu"),
    ALL_EIGENPAIRS("vectors.cu"),
    REDUCE("reduce.cu"),
    DRAW("random.cu"),
    BARTLETT("random.cu"),
    PROPAGATE_SHARED("propagate.cu"),
    PROPAGATE_GLOBAL("propagate.cu"),
    POINT_AT_ITEMS("staging.cu"),
    STAGE("staging.cu"),
    UNSTAGE("staging.cu"),
    FLAG_SKEWED("staging.cu"),
    JACOBI_SHARED("jacobi.cu"),
    JACOBI_GLOBAL("jacobi.cu");

    private final String file;

    Kernel(String file) {
        this.file = file;
    }

    String file() {
        return file;
    }

    String symbol() {
        return name().toLowerCase(Locale.ROOT);
    }
}
