package org.rankfit.internal.host;

import org.rankfit.internal.seam.Buffer;

/**
 * A batch on the heap, with one array for each group of {@code lanes} items.
 *
 * <p>Entry e of the row-major item in lane l is at origin + e · lanes + l, so one SIMD load reads the same entry of
 * every item in the group. With one lane, a group is a plain row-major matrix. An array may be longer than its content.
 */
public final class HostBuffer implements Buffer {
    /** Puts the first entry on a cache line if the array's 16-byte header starts on one. */
    public static final int LANE_ORIGIN = 6;

    /** Entries past the content, which a SIMD kernel may read and write at a matrix's edge. */
    public static final int SLACK = 8;

    /** All bits below the length that an array of several lanes must not reach. */
    public static final int MAX_LANE_INDEX = (1 << 29) - 1;

    private final int rows;
    private final int columns;
    private final int lanes;
    private final double[][] groups;

    HostBuffer(int rows, int columns, int lanes, double[][] groups) {
        this.rows = rows;
        this.columns = columns;
        this.lanes = lanes;
        this.groups = groups;
    }

    public static HostBuffer of(Buffer buffer) {
        return (HostBuffer) buffer;
    }

    public static double[] group(Buffer buffer, int group) {
        return of(buffer).groups[group];
    }

    static int origin(int lanes) {
        return lanes == 1 ? 0 : LANE_ORIGIN;
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int columns() {
        return columns;
    }

    double[][] groups() {
        return groups;
    }

    public double get(int item, int entry) {
        return groups[item / lanes][origin(lanes) + entry * lanes + item % lanes];
    }

    public void set(int item, int entry, double value) {
        groups[item / lanes][origin(lanes) + entry * lanes + item % lanes] = value;
    }

    /** Copies an item into a row-major array. */
    public void read(int item, double[] values) {
        move(groups[item / lanes], origin(lanes) + item % lanes, lanes, values, 0, 1, size());
    }

    /** Sets an item from a row-major array. */
    public void write(int item, double[] values) {
        write(item, 0, values, 0, size());
    }

    /** Sets {@code count} entries of an item, from {@code firstEntry} on. */
    public void write(int item, int firstEntry, double[] values, int from, int count) {
        move(values, from, 1, groups[item / lanes], origin(lanes) + firstEntry * lanes + item % lanes, lanes, count);
    }

    /** An item as a row-major array that must not be changed: its own storage if it has one lane, else a copy. */
    public double[] view(int item) {
        double[] values = target(item);
        if (lanes > 1) {
            read(item, values);
        }
        return values;
    }

    /** A row-major array to compute an item in, and then to {@link #commit}. */
    double[] target(int item) {
        return lanes == 1 ? groups[item] : new double[size()];
    }

    void commit(int item, double[] target) {
        if (lanes > 1) {
            write(item, target);
        }
    }

    static void move(double[] from, int start, int step, double[] to, int toStart, int toStep, int count) {
        if (step == 1 && toStep == 1) {
            System.arraycopy(from, start, to, toStart, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            to[toStart + i * toStep] = from[start + i * step];
        }
    }
}
