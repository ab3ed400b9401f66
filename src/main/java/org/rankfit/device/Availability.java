package org.rankfit.device;

import java.util.List;

/** Whether one backend works on this machine. Immutable. */
public final class Availability {
    private final String name;
    private final boolean usable;
    private final String detail;
    private final List<String> notes;

    Availability(String name, boolean usable, String detail, List<String> notes) {
        this.name = name;
        this.usable = usable;
        this.detail = detail;
        this.notes = List.copyOf(notes);
    }

    /** {@return the name that {@link Backend#named(String)} takes} */
    public String name() {
        return name;
    }

    /** {@return whether the backend passed a real probe call} */
    public boolean usable() {
        return usable;
    }

    /** {@return its device if it is usable, and otherwise the reason why not} */
    public String detail() {
        return detail;
    }

    /** {@return what keeps a usable backend below its full speed here; usually nothing} */
    public List<String> notes() {
        return notes;
    }

    @Override
    public String toString() {
        return name + (usable ? ": " : ": not usable: ") + detail;
    }
}
