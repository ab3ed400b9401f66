package org.rankfit.internal.data;

import org.rankfit.internal.io.CsvWriter;

/**
 * The time from one row of a series to the next.
 *
 * @param unit s, min, h, day, trading day, month, quarter or year; empty for a clock of plain numbers
 */
public record Step(double size, String unit) {
    /** Such as "15 min" or "2 days". */
    public String inWords() {
        boolean plural = size != 1 && unit.length() >= "day".length() && !unit.equals("min");
        return (CsvWriter.format(size) + " " + unit).strip() + (plural ? "s" : "");
    }
}
