package org.rankfit.internal.foreign;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;

/** Why a file is not read. The caller adds the file's name. */
public final class Refusal extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public Refusal(String problem) {
        this(problem, null);
    }

    private Refusal(String problem, @Nullable Throwable cause) {
        super(problem, cause);
    }

    /** Libraries report a damaged file by all kinds of exception, and wrap our own refusals in them. */
    public static Refusal of(String format, Exception failure) {
        Throwable root = failure;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Refusal own) {
                return own;
            }
            root = cause;
        }
        String detail = root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
        return new Refusal(
                "this " + format + " is damaged, truncated or of a kind that cannot be read (" + Words.quote(detail)
                        + "); save it again, or export it as CSV",
                failure);
    }
}
