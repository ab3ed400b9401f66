package org.rankfit.internal.cli;

import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** One line with the share done and the time left. Quick work never shows it, and closing erases it. Thread-safe. */
final class ProgressBar implements AutoCloseable {
    private static final int CELLS = 30;
    private static final double QUIET_SECONDS = 0.5;
    private static final double REDRAW_SECONDS = 0.1;

    private final Consumer<String> screen;
    private final LongSupplier nanos;
    private final long start;
    private String label;
    private double nextDraw = QUIET_SECONDS;
    private double firstSeconds = Double.NaN;
    private long firstDone;
    private int shown;

    ProgressBar(String label, Consumer<String> screen, LongSupplier nanos) {
        this.label = label;
        this.screen = screen;
        this.nanos = nanos;
        this.start = nanos.getAsLong();
    }

    /** Reports work done out of a total, which is negative where it is not known. Cheap enough to call often. */
    synchronized void update(long done, long total) {
        double seconds = (nanos.getAsLong() - start) / 1e9;
        if (Double.isNaN(firstSeconds)) {
            // The pace is taken from here on: what came before is start-up, or the work of a run that was resumed.
            firstSeconds = seconds;
            firstDone = done;
        }
        if (seconds >= nextDraw) {
            nextDraw = seconds + REDRAW_SECONDS;
            draw(label + " " + (total > 0 ? bar(Math.min(done, total), total, seconds) : clock(seconds) + " so far"));
        }
    }

    /** Goes on with the next stage of the work, which has its own pace. */
    synchronized void restart(String stage) {
        label = stage;
        firstSeconds = Double.NaN;
    }

    @Override
    public synchronized void close() {
        if (shown > 0) {
            screen.accept("\r" + " ".repeat(shown) + "\r");
            shown = 0;
        }
        nextDraw = Double.POSITIVE_INFINITY;
    }

    private String bar(long done, long total, double seconds) {
        double share = (double) done / (double) total;
        int filled = (int) (share * CELLS);
        String bar = "[" + "#".repeat(filled) + "-".repeat(CELLS - filled) + "] " + (int) (100 * share) + "%";
        if (done <= firstDone) {
            return bar;
        }
        double pace = (seconds - firstSeconds) / (double) (done - firstDone);
        return bar + ", " + clock(pace * (double) (total - done)) + " left";
    }

    private void draw(String line) {
        screen.accept("\r" + line + " ".repeat(Math.max(0, shown - line.length())));
        shown = line.length();
    }

    private static String clock(double seconds) {
        long whole = Math.round(seconds);
        return whole < 3600
                ? String.format(Locale.ROOT, "%d:%02d", whole / 60, whole % 60)
                : String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
    }
}
