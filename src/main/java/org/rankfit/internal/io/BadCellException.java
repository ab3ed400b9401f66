package org.rankfit.internal.io;

/** A cell that cannot be used. Its cure is apart, for callers whose users cannot drop rows. */
public final class BadCellException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String problem;

    public BadCellException(String problem, String cure) {
        super(problem + "; " + cure);
        this.problem = problem;
    }

    /** Where the cell is, and what is wrong with it. */
    public String problem() {
        return problem;
    }
}
