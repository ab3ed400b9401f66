package org.rankfit.internal.base;

/** Argument checks. Each message names the argument, the rule and the value. */
public final class Checks {
    /** The longest array that every JVM allocates. */
    public static final int MAX_ELEMENTS = Integer.MAX_VALUE - 8;

    private Checks() {}

    public static double positive(String name, double value) {
        return require(Double.isFinite(value) && value > 0, name, "finite and > 0", value);
    }

    public static double nonNegative(String name, double value) {
        return require(Double.isFinite(value) && value >= 0, name, "finite and >= 0", value);
    }

    public static double probability(String name, double value) {
        return require(value > 0 && value < 1, name, "between 0 and 1, exclusive", value);
    }

    public static int atLeast(String name, int value, int least) {
        return (int) atLeast(name, (long) value, least);
    }

    public static long atLeast(String name, long value, long least) {
        if (value < least) {
            throw new IllegalArgumentException(name + " must be at least " + least + ", but was " + value);
        }
        return value;
    }

    /** Returns rows × columns, if one array in this JVM's heap can hold that many doubles. */
    public static int elements(String name, long rows, long columns) {
        double elements = (double) rows * (double) columns;
        long heap = Runtime.getRuntime().maxMemory();
        if (elements > MAX_ELEMENTS) {
            throw new IllegalArgumentException(name + " is too large: " + rows + " x " + columns
                    + " numbers, and one matrix holds at most " + MAX_ELEMENTS);
        }
        if (elements * Double.BYTES > (double) heap) {
            throw new IllegalArgumentException(name + " does not fit in memory: " + rows + " x " + columns
                    + " numbers, and the heap is " + (heap >> 20) + " MB (raise it with -Xmx)");
        }
        return (int) elements;
    }

    public static void sameRows(Dense x, Dense y) {
        if (x.rows() != y.rows()) {
            throw new IllegalArgumentException(
                    "y must have " + Words.count(x.rows(), "row") + " to match x, but has " + y.rows());
        }
    }

    /** Names the first entry that is NaN or infinite. */
    public static void finite(String name, Dense matrix) {
        double[] values = matrix.values();
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new IllegalArgumentException(name + " must be finite, but has " + values[i] + " in row "
                        + (i / matrix.columns() + 1) + ", column " + (i % matrix.columns() + 1));
            }
        }
    }

    public static void columns(String name, int columns, int expected) {
        if (columns != expected) {
            throw new IllegalArgumentException(
                    name + " must have " + Words.count(expected, "column") + ", but has " + columns);
        }
    }

    private static double require(boolean holds, String name, String rule, double value) {
        if (!holds) {
            throw new IllegalArgumentException(name + " must be " + rule + ", but was " + value);
        }
        return value;
    }
}
