package org.rankfit.internal.cuda;

import java.util.Locale;

/** The entry points in kernels/, each with its file. */
enum Kernel {
    FILL("elementwise.cu"),
    REPEAT_LITERAL("elementwise.cu"),
    COPY("elementwise.cu"),
    MAP("elementwise.cu"),
    ZIP("elementwise.cu"),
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
