package org.rankfit.internal.seam;

import org.rankfit.internal.base.Binade;

/** Elementwise functions of one number. Each passes NaN on. */
public enum Unary {
    ABS,
    SQRT,
    LOG,
    EXP,
    /** See {@link Binade}. */
    BINADE;

    public double apply(double x) {
        return switch (this) {
            case ABS -> Math.abs(x);
            case SQRT -> Math.sqrt(x);
            case LOG -> Math.log(x);
            case EXP -> Math.exp(x);
            case BINADE -> Binade.of(x);
        };
    }
}
