package org.rankfit.internal.foreign;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;

/** The values of a workbook's cells. A date is stored as a number, and only its format tells it from one. */
final class WorkbookCells {
    /** Quoted text, escaped characters, and colours, locales and conditions in brackets, but not elapsed time: [h]. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general");

    /** 31 December 9999. */
    private static final double LAST_DAY = 2_958_465;

    private final Map<Integer, Shown> formats = new HashMap<>();

    private enum Shown {
        NUMBER,
        DATE,
        DATE_AND_TIME,
        TIME,
        ELAPSED
    }

    /** The row without the empty cells at its end. */
    List<Object> of(Row row) {
        List<Object> values = new ArrayList<>();
        for (Cell cell : row) {
            values.add(cell == null ? "" : value(cell));
        }
        while (!values.isEmpty() && values.get(values.size() - 1).equals("")) {
            values.remove(values.size() - 1);
        }
        return values;
    }

    private Object value(Cell cell) {
        Object value = cell.getValue();
        if (value instanceof BigDecimal) {
            return number(cell, Double.parseDouble(cell.getRawValue()));
        }
        if (value instanceof Boolean truth) {
            return truth ? "TRUE" : "FALSE";
        }
        // A formula that was never calculated must not pass for a missing value.
        return value == null && cell.getType() == CellType.FORMULA && isUncalculated(cell)
                ? "=" + cell.getFormula()
                : cell.getText();
    }

    /** A formula whose result is empty text, as IF(A1="","",A1) can have, holds "" itself. */
    private static boolean isUncalculated(Cell cell) {
        return cell.getFormula() != null && !cell.getFormula().contains("\"\"");
    }

    private Object number(Cell cell, double days) {
        Integer id = cell.getDataFormatId();
        Shown shown = id == null ? Shown.NUMBER : formats.computeIfAbsent(id, key -> shown(key, cell));
        if (shown == Shown.NUMBER || days < 0 || days >= LAST_DAY + 1) {
            return days;
        }
        if (shown == Shown.ELAPSED) {
            return (double) Math.round(days * 86_400_000) / 1000;
        }
        LocalDateTime instant = cell.asDate();
        if (shown == Shown.TIME && days < 1) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(instant);
        }
        return shown == Shown.DATE && instant.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? instant.toLocalDate().toString()
                : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(instant);
    }

    private static Shown shown(int id, Cell cell) {
        if (cell.getDataFormatString() == null) {
            // The built-in dates of East Asian locales are not spelt out.
            return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? Shown.DATE : Shown.NUMBER;
        }
        String codes = LITERALS.matcher(cell.getDataFormatString().toLowerCase(Locale.ROOT))
                .replaceAll("");
        boolean time = codes.contains("h") || codes.contains("s");
        if (codes.contains("[")) {
            return Shown.ELAPSED;
        }
        if (codes.contains("y") || codes.contains("d") || (codes.contains("m") && !time)) {
            return time ? Shown.DATE_AND_TIME : Shown.DATE;
        }
        return time ? Shown.TIME : Shown.NUMBER;
    }
}
