package org.rankfit.internal.foreign;

/** What a packed file may cost. A few bytes can promise gigabytes, so sizes are judged before memory is taken. */
final class Limits {
    private Limits() {}

    /** The most bytes of a part that cannot be streamed: a quarter of the heap, and no more than one array holds. */
    static long held() {
        return Math.min(Runtime.getRuntime().maxMemory() / 4, Integer.MAX_VALUE - 8);
    }

    static void requireHeld(String part, double bytes, String cure) {
        if (bytes < 0 || bytes > (double) held()) {
            throw new Refusal(part + " must be held in memory, and unpacks to more than the limit of " + (held() >> 20)
                    + " MB, a quarter of the heap; raise that with -Xmx, or " + cure);
        }
    }
}
