package org.rankfit.internal.data;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.data.Timeline.Link;
import org.rankfit.internal.io.Column;

/** The latest rows of a series, or of one id's in a panel, in the order of time. */
final class SeriesEnd {
    /**
     * An instant.
     *
     * @param values NaN where one is missing
     * @param time NaN without a clock
     * @param follows whether it comes one step after the row before
     */
    @SuppressWarnings("ArrayRecordComponent") // Rows are never compared, and their arrays are reused.
    record Row(long line, double[] values, double time, boolean follows) {
        boolean isComplete(int width) {
            return Arrays.stream(values, 0, width).noneMatch(Double::isNaN);
        }
    }

    private final FileRows file;
    private final Deque<Row> rows = new ArrayDeque<>();
    private String id = "";
    private long count;
    private int lastPosition;
    private @Nullable Cadence cadence;
    private List<String> following = List.of();

    private SeriesEnd(FileRows file) {
        this.file = file;
    }

    /**
     * Reads a file whose columns are selected, and returns an end for each id, as they first appear.
     *
     * @param length how many rows each keeps
     * @param steps by how many times each continues the clock, if that is named
     */
    static List<SeriesEnd> read(FileRows file, long length, int steps, Notes notes, Runnable onRow) throws IOException {
        Map<Integer, SeriesEnd> ends = new TreeMap<>();
        new Suspects(file.file, file.reserved())
                .ofSeries(
                        name -> false,
                        new HashSet<>(file.file.selected())::contains,
                        file.seeksClock(),
                        file.id() == null)
                .tell(notes);
        try (Track track = new Track(List.of(file), notes, onRow)) {
            while (track.next()) {
                ends.computeIfAbsent(track.id(), unused -> new SeriesEnd(file)).add(track, length);
            }
            Clock clock = track.clock();
            Map<Integer, String> ids = new HashMap<>();
            file.ids().forEach((text, number) -> ids.put(number, text));
            ends.forEach((number, end) -> {
                end.id = ids.getOrDefault(number, "");
                end.cadence = clock == null ? null : clock.timeline().cadence();
                if (clock != null && steps > 0 && isClockNamed(file)) {
                    end.following = clock.following(end.lastPosition, steps);
                }
            });
        }
        file.finish(notes);
        if (ends.isEmpty()) {
            throw new IllegalArgumentException(file.file.source() + " has no row with a time and an id");
        }
        return List.copyOf(ends.values());
    }

    /** The names of the columns that label a forecast: the id, and the clock if it is named. */
    static List<String> labelNames(FileRows file) {
        List<String> names = new ArrayList<>();
        Column id = file.id();
        if (id != null) {
            names.add(id.name());
        }
        if (isClockNamed(file)) {
            List<Column> parts = Objects.requireNonNull(file.clock()).columns();
            names.add(parts.size() == 1 ? parts.get(0).name() : "time");
        }
        return names;
    }

    /** The labels of the forecast's row that lies so many steps ahead, from 0. */
    List<String> labels(int step) {
        return ColumnMatch.join(
                file.id() == null ? List.of() : List.of(id),
                following.isEmpty() ? List.of() : List.of(following.get(step)));
    }

    String source() {
        return file.file.source();
    }

    /** Empty if the file has no ids. */
    String id() {
        return id;
    }

    /** The number of all its rows, kept or not. */
    long count() {
        return count;
    }

    List<Row> rows() {
        return List.copyOf(rows);
    }

    /** Whether another file's row is at the time of the last one here, as far as both have clocks. */
    boolean endsAt(Row other) {
        return cadence == null || Double.isNaN(other.time) || cadence.isSameInstant(rows.getLast().time, other.time);
    }

    /** Refuses rows that a forecast needs, if there is a gap between them or in their first {@code width} values. */
    void require(List<Row> needed, int width) {
        for (int i = 0; i < needed.size(); i++) {
            Row row = needed.get(i);
            String place = source() + ", line " + row.line;
            if (!row.isComplete(width)) {
                throw new IllegalArgumentException(
                        place + ": a value is missing, and the forecast needs this row; fill it in");
            }
            if (i > 0 && !row.follows) {
                throw new IllegalArgumentException(
                        place + ": the clock shows a gap before this row, but the forecast needs " + needed.size()
                                + " in a row; fill it in, or use `withIgnoreGaps`");
            }
        }
    }

    private void add(Track track, long length) {
        double[] values = rows.size() >= length ? rows.remove().values : new double[file.width()];
        System.arraycopy(track.row(0), 0, values, 0, values.length);
        rows.add(new Row(
                track.line(), values, file.clock() == null ? Double.NaN : track.time(), track.link() == Link.STEP));
        lastPosition = track.position();
        count++;
    }

    private static boolean isClockNamed(FileRows file) {
        return file.clock() != null && !file.file.options().meaning().time().isEmpty();
    }
}
