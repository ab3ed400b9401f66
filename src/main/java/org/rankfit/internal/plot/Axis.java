package org.rankfit.internal.plot;

import java.util.List;

/** A labelled axis. With {@code categories}, the value i stands for the i-th name. */
public record Axis(String label, Scale scale, List<String> categories) {
    /** How values are spread along an axis. */
    public enum Scale {
        LINEAR,
        /** Linear all the same when no value is positive. */
        LOG,
        /** Logarithmic when all values are positive and far apart. */
        AUTO
    }

    public Axis {
        categories = List.copyOf(categories);
    }

    public static Axis linear(String label) {
        return new Axis(label, Scale.LINEAR, List.of());
    }

    public static Axis log(String label) {
        return new Axis(label, Scale.LOG, List.of());
    }

    public static Axis auto(String label) {
        return new Axis(label, Scale.AUTO, List.of());
    }

    public static Axis categories(String label, List<String> names) {
        return new Axis(label, Scale.LINEAR, names);
    }
}
