package org.rankfit.internal.seam;

/** The device has no room for a batch. A smaller batch may fit. */
public final class DeviceMemoryException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public DeviceMemoryException(String message) {
        super(message);
    }
}
