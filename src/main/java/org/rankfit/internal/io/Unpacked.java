package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Libraries;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.foreign.Archive;
import org.rankfit.internal.foreign.MatFile;
import org.rankfit.internal.foreign.OctaveText;
import org.rankfit.internal.foreign.ParquetFile;
import org.rankfit.internal.foreign.Refusal;
import org.rankfit.internal.foreign.Sheet;
import org.rankfit.internal.foreign.Workbook;

/**
 * Any table as text or .npy. Another program's file becomes one of the two while it is read, so that headers, clocks,
 * labels and categories mean the same in every format.
 *
 * @param options the caller's, with what the format has settled
 */
record Unpacked(Source source, TableOptions options) {
    private static final String ZIP = "PK\3\4";
    private static final String PARQUET = "PAR1\025";
    private static final String MATLAB = "MATLAB 5.0 MAT";
    private static final String OCTAVE = "# Created by Octave";

    static Unpacked open(Path path, TableOptions options, List<String> notes) throws IOException {
        TablePath table = TablePath.of(path);
        Source source = Source.open(table.file(), path);
        try {
            return unpack(source, table.member(), options, notes);
        } catch (Refusal e) {
            source.close();
            throw withNotes(source.error(e), notes);
        } catch (IOException | RuntimeException e) {
            source.close();
            throw e;
        }
    }

    /** A table that cannot be opened may be the wrong part of its file, so the error tells what unpacking assumed. */
    static IllegalArgumentException withNotes(IllegalArgumentException error, List<String> notes) {
        return notes.isEmpty()
                ? error
                : new IllegalArgumentException(error.getMessage() + " (" + String.join("; ", notes) + ")", error);
    }

    private static Unpacked unpack(Source source, @Nullable String member, TableOptions options, List<String> notes)
            throws IOException {
        String head = new String(source.peek(OCTAVE.length()), ISO_8859_1);
        if (head.startsWith(ZIP)) {
            return ofArchive(source, member, options, notes);
        }
        if (head.startsWith(MATLAB)) {
            require("us.hebi.matlab.mat.format.Mat5", "us.hebi.matlab.mat:mfl-core");
            NpyBytes bytes = new NpyBytes(MatFile.read(source.file(), member));
            source.continueWith(bytes, delivered -> bytes.share());
            return new Unpacked(source, options);
        }
        if (head.startsWith(OCTAVE)) {
            return ofSheet(
                    source,
                    OctaveText.open(source.file(), member),
                    options.withHeader(false).withSkipRows(0));
        }
        if (member != null) {
            throw new Refusal("the file has no sheets or variables, so none called " + Words.quote(member));
        }
        if (head.startsWith(PARQUET)) {
            require("blue.strategic.parquet.ParquetReader", "blue.strategic.parquet:parquet-floor");
            return ofSheet(
                    source,
                    ParquetFile.open(source.file(), notes),
                    options.withHeader(true).withSkipRows(0));
        }
        return new Unpacked(source, options);
    }

    private static Unpacked ofArchive(Source source, @Nullable String member, TableOptions options, List<String> notes)
            throws IOException {
        Archive archive = source.own(new Archive(source.file()));
        if (archive.isWorkbook()) {
            require("org.dhatim.fastexcel.reader.Row", "org.dhatim:fastexcel-reader");
            String sheet = member != null ? member : options.sheet();
            return ofSheet(source, Workbook.open(source.file(), archive, sheet, notes), options);
        }
        ZipEntry entry = archive.member(member);
        source.continueWith(archive.open(entry), bytes -> (double) bytes / (double) entry.getSize());
        return new Unpacked(source, options);
    }

    /** A decimal mark that was given still holds for numbers that are stored as text, so the others get it too. */
    private static Unpacked ofSheet(Source source, Sheet sheet, TableOptions options) {
        String assumed = sheet.assumedName();
        if (assumed != null) {
            source.nameMember(assumed);
        }
        boolean comma = Character.valueOf(',').equals(options.decimal());
        char delimiter = comma ? ';' : ',';
        source.continueWith(new CsvBytes(sheet, delimiter, comma ? ',' : '.'), bytes -> sheet.share());
        return new Unpacked(
                source, options.withDelimiter(String.valueOf(delimiter)).withEncoding(UTF_8.name()));
    }

    private static void require(String type, String artifact) {
        if (!Libraries.link(type)) {
            throw new Refusal(
                    "this format needs the optional dependency " + artifact + "; add it, or export the table as CSV");
        }
    }
}
