package org.rankfit.internal.data;

import static org.rankfit.internal.data.FileRows.ID;
import static org.rankfit.internal.data.FileRows.INCOMPLETE;
import static org.rankfit.internal.data.FileRows.LINE;
import static org.rankfit.internal.data.FileRows.tag;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.data.Timeline.Link;
import org.rankfit.internal.data.Timeline.Order;

/**
 * A series in the order of time: the rows of a file, and of a partner that is paired with it. Without a clock or an id
 * they stream. With one they are stored first, as only the whole column tells what it means.
 */
final class Track implements Closeable {
    private final List<FileRows> files;
    private final Pairing pairing;
    private final Notes notes;
    private final List<RowStore> stores = new ArrayList<>();
    private final @Nullable Clock clock;
    private boolean read;
    private int position = -1;

    Track(List<FileRows> files, Notes notes, Runnable onRow) {
        this.files = files;
        this.notes = notes;
        this.pairing = new Pairing(files, true, notes, onRow);
        FileRows timed =
                files.stream().filter(file -> file.clock() != null).findFirst().orElse(files.get(0));
        this.clock = timed.clock() == null && files.get(0).id() == null ? null : new Clock(timed, notes);
        files.get(0).numberIds();
    }

    /** Moves to the next instant. */
    boolean next() throws IOException {
        if (clock == null) {
            position = Math.min(position + 1, 1);
            return pairing.next();
        }
        if (!read) {
            read = true;
            store(clock);
        }
        if (position + 1 == clock.timeline().size()) {
            return false;
        }
        int row = clock.timeline().row(++position);
        for (int k = 0; k < files.size(); k++) {
            stores.get(k).get(row, row(k), 0);
        }
        return true;
    }

    /** A file's values, and its tags for the line and for what is missing. */
    double[] row(int file) {
        return pairing.row(file);
    }

    double[][] rows() {
        return pairing.rows();
    }

    long line() {
        return (long) tag(row(0), LINE);
    }

    /** What leads to this instant from the one before. */
    Link link() {
        return clock != null ? clock.timeline().link(position) : position == 0 ? Link.START : Link.STEP;
    }

    /** The number of the instant's id, or 0. */
    int id() {
        return clock == null ? 0 : clock.id(position);
    }

    double time() {
        return clock == null ? Double.NaN : clock.timeline().time(position);
    }

    int position() {
        return position;
    }

    /** Null if the series has neither times nor ids. */
    @Nullable
    Clock clock() {
        return clock;
    }

    /** Whether the partner has no row for this instant, which is the last. */
    boolean isLacking() {
        return pairing.isLacking()
                && (clock == null || position + 1 == clock.timeline().size());
    }

    private void store(Clock keys) throws IOException {
        files.forEach(file -> stores.add(new RowStore(file.width() + INCOMPLETE + 1)));
        double[] timed = row(files.indexOf(keys.file()));
        while (pairing.next()) {
            double id = tag(row(0), ID);
            if (Double.isNaN(id) || !keys.add((int) id, timed, pairing.isLacking() && timed != row(0), line())) {
                // Where values are missing as well, the row is counted among those that are dropped.
                if (tag(row(0), INCOMPLETE) > 0) {
                    notes.dropped(files.get(0).file, line());
                } else {
                    keys.skipped(line());
                }
                continue;
            }
            for (int k = 0; k < files.size(); k++) {
                stores.get(k).add(row(k), 0);
            }
        }
        keys.settle();
        if (pairing.isLacking()
                && (keys.timeline().order() != Order.AS_WRITTEN
                        || keys.timeline().count(Link.START) > 1)) {
            throw new IllegalArgumentException(files.get(1).file.source() + " has one row fewer than "
                    + files.get(0).file.source()
                    + ", whose rows are not one series in time order, so nothing says which"
                    + " instant lacks its inputs; give it a row for each");
        }
    }

    @Override
    public void close() throws IOException {
        try (pairing;
                clock) {
            for (RowStore store : stores) {
                store.close();
            }
        }
    }
}
