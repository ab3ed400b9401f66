package org.rankfit.internal.foreign;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;

/** One sheet of an Excel workbook, as a rectangle in which row n is the sheet's row n. */
public final class Workbook implements Sheet {
    private static final String FORMAT = "workbook";
    private static final int MAX_ROWS = 1 << 20;

    /** Real sheets unpack to between 5 and 30 times their size. */
    private static final int MAX_EXPANSION = 200;

    private static final int ALWAYS_ALLOWED_BYTES = 1 << 22;

    /** Strings and styles take about this many times their XML in the heap. */
    private static final int OVERHEAD = 2;

    /** A row stores no empty cells at its end, so the first rows give the width. */
    private static final int HEAD_ROWS = 1000;

    private static final int HEAD_CELLS = 100_000;

    private final ReadableWorkbook book;
    private final Iterator<Row> rows;
    private final WorkbookCells cells = new WorkbookCells();
    private final Deque<Line> ahead = new ArrayDeque<>();
    private @Nullable String assumedName;
    private int width;
    private int lastRead;
    private int delivered;

    private record Line(int number, List<Object> cells) {}

    private Workbook(ReadableWorkbook book, @Nullable String name, List<String> notes) throws IOException {
        this.book = book;
        rows = choose(name, notes).openStream().iterator();
        for (int count = 0; ahead.size() < HEAD_ROWS && count < HEAD_CELLS && readLine(); ) {
            width = Math.max(width, ahead.getLast().cells.size());
            count += ahead.getLast().cells.size();
        }
        if (width == 0) {
            throw new Refusal("the sheet is empty");
        }
    }

    /** Opens the named sheet, or else the first that is not hidden. */
    public static Sheet open(Path file, Archive archive, @Nullable String name, List<String> notes) throws IOException {
        ReadableWorkbook book = null;
        try {
            boolean styled = checkParts(archive);
            book = new ReadableWorkbook(file.toFile(), new ReadingOptions(styled, true));
            return new Workbook(book, name, notes);
        } catch (IOException | RuntimeException e) {
            if (book != null) {
                book.close();
            }
            throw Refusal.of(FORMAT, e);
        }
    }

    @Override
    public @Nullable List<Object> next() {
        try {
            if (ahead.isEmpty() && !readLine()) {
                return null;
            }
        } catch (RuntimeException e) {
            throw Refusal.of(FORMAT, e);
        }
        List<Object> row = ++delivered < ahead.getFirst().number ? new ArrayList<>() : ahead.removeFirst().cells;
        row.addAll(Collections.nCopies(Math.max(0, width - row.size()), ""));
        return row;
    }

    /** A sheet does not say how many rows it has. */
    @Override
    public double share() {
        return (double) delivered / MAX_ROWS;
    }

    @Override
    public @Nullable String assumedName() {
        return assumedName;
    }

    @Override
    public void close() throws IOException {
        book.close();
    }

    private org.dhatim.fastexcel.reader.Sheet choose(@Nullable String name, List<String> notes) {
        List<String> names = book.getSheets()
                .filter(sheet -> name != null || sheet.getVisibility() == SheetVisibility.VISIBLE)
                .map(sheet -> sheet.getName())
                .toList();
        if (name == null && names.size() > 1) {
            assumedName = names.get(0);
            notes.add("read the first sheet; `withSheet` or FILE:NAME chooses from " + Words.list(names));
        }
        return book.findSheet(name == null ? names.get(0) : Members.named("sheet", name, names))
                .orElseThrow();
    }

    /** Reads on to a row that is not empty, and returns whether there was one. */
    private boolean readLine() {
        while (rows.hasNext()) {
            Row row = rows.next();
            // Some writers number no rows.
            lastRead = Math.max(lastRead + 1, row.getRowNum());
            if (lastRead > MAX_ROWS) {
                throw new Refusal("the sheet has more rows than Excel's limit of " + MAX_ROWS);
            }
            List<Object> values = cells.of(row);
            if (!values.isEmpty()) {
                return ahead.add(new Line(lastRead, values));
            }
        }
        return false;
    }

    /** Unpacks each part of XML, as the library checks neither sizes nor checksums.
     * Returns whether it has styles. */
    private static boolean checkParts(Archive archive) throws IOException {
        boolean styled = false;
        byte[] scratch = new byte[1 << 16];
        for (ZipEntry part : archive.entries()) {
            String name = part.getName().toLowerCase(Locale.ROOT);
            styled |= name.endsWith("styles.xml");
            boolean held = name.matches(".*(sharedstrings|styles|workbook)[^/]*");
            if (name.endsWith(".xml") || name.endsWith(".rels")) {
                try (InputStream content = archive.open(part)) {
                    long bytes = 0;
                    for (int count = 0; count >= 0; count = content.read(scratch)) {
                        bytes += count;
                        requireModest(part, bytes, held);
                    }
                }
            }
        }
        return styled;
    }

    private static void requireModest(ZipEntry part, long bytes, boolean held) {
        if (bytes > Math.max(ALWAYS_ALLOWED_BYTES, MAX_EXPANSION * part.getCompressedSize())) {
            throw new Refusal("the part " + Words.quote(part.getName()) + " unpacks to more than the limit of "
                    + MAX_EXPANSION + " times its size; export the sheet as CSV");
        }
        if (held) {
            Limits.requireHeld(
                    "the part " + Words.quote(part.getName()), (double) OVERHEAD * bytes, "export the sheet as CSV");
        }
    }
}
