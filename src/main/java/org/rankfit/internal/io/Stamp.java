package org.rankfit.internal.io;

/**
 * What one cell of a clock may mean. 01/02/03 has three readings, and only its whole column can tell which is right.
 * Each is in seconds since 1970 in UTC, or NaN if the cell cannot be read so.
 *
 * @param offset the seconds by which the cell's zone is ahead of UTC, or NaN if it names none
 */
public record Stamp(Form form, double dayFirst, double monthFirst, double yearFirst, double offset) {
    public static final double DAY = 86_400;

    /** How much a cell says. */
    public enum Form {
        QUARTER,
        MONTH,
        DATE,
        DATE_TIME,
        /** A time of day, or the time since a start. */
        TIME
    }

    /** A cell with one reading. */
    public static Stamp of(Form form, double seconds) {
        return new Stamp(form, seconds, seconds, seconds, Double.NaN);
    }

    /** This date at a time of day. */
    public Stamp at(Stamp time) {
        double seconds = time.dayFirst;
        return new Stamp(Form.DATE_TIME, dayFirst + seconds, monthFirst + seconds, yearFirst + seconds, time.offset);
    }

    boolean isValid() {
        return !Double.isNaN(dayFirst) || !Double.isNaN(monthFirst) || !Double.isNaN(yearFirst);
    }
}
