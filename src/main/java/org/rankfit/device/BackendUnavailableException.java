package org.rankfit.device;

/** A backend that was asked for by name cannot be used on this machine. The message says what is missing. */
public final class BackendUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The message without the backend's name. */
    private final String reason;

    BackendUnavailableException(String name, String reason, Throwable cause) {
        super("the " + name + " backend cannot be used: " + reason, cause);
        this.reason = reason;
    }

    String reason() {
        return reason;
    }
}
