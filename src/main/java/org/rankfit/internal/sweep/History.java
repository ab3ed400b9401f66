package org.rankfit.internal.sweep;

import java.util.List;

/** Where a sweep's trials were computed so far, and how long that took. {@code device} is that of the last run. */
record History(List<String> backends, String device, double seconds) {
    static final History NONE = new History(List.of(), "", 0);
}
