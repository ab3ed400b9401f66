package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a text file from its first bytes, and names the files that are not text. */
final class Encodings {
    /** The guess for bytes that are not UTF-8. Digits and signs are the same in other code pages. */
    static final String LEGACY = "windows-1252";

    private static final int HEAD_BYTES = 1 << 18;

    /** First bytes, as ISO 8859-1, and what they mark. UTF-32 comes first, as its mark extends that of UTF-16. */
    private static final String[][] MARKS = {
        {"\377\376\0\0", "UTF-32LE"},
        {"\0\0\376\377", "UTF-32BE"},
        {"\377\376", "UTF-16LE"},
        {"\376\377", "UTF-16BE"},
        {"\357\273\277", "UTF-8"},
    };

    private static final String[][] OTHER_FORMATS = {
        {"PK\3\4", "a zip archive inside another"},
        {"\320\317\021\340", "an Excel .xls workbook, or one with a password"},
        {"MATLAB 7.3 MAT", "a .mat file of version 7.3, and only those saved with -v7 or -v6 can be read"},
        {"\211HDF", "an HDF5 file"},
        {"Octave-1-", "in Octave's binary format, and only that of save -v7 or -text can be read"},
        {"ARROW1\0", "an Arrow or Feather file"},
        {"RDX2\n", "an R data file"},
        {"RDX3\n", "an R data file"},
        {"X\n\0\0", "an R .rds file"},
        {"SQLite format", "an SQLite database"},
        {"\200\4\225", "a Python pickle"},
        {"\200\5\225", "a Python pickle"},
        {"%PDF-", "a PDF document"},
        {"BZh91AY", "packed with bzip2, not gzip"},
        {"\3757zXZ", "packed with xz, not gzip"},
        {"(\265/\375", "packed with zstd, not gzip"},
        {"<?xml", "an XML document"},
        {"<!DOCTYPE", "a web page"},
        {"<html", "a web page"},
        {"{\"", "JSON"},
        {"{\n", "JSON"},
        {"{\r", "JSON"},
        {"[[", "JSON or a printed array"},
        {"[{", "JSON"},
        {"[\n", "JSON"},
        {"version https://git-lfs", "a Git LFS pointer, not the data"},
    };

    private Encodings() {}

    static Charset detect(Source source, @Nullable Charset asked) throws IOException {
        byte[] head = source.peek(HEAD_BYTES);
        String bytes = new String(head, ISO_8859_1);
        for (String[] mark : MARKS) {
            if (bytes.startsWith(mark[0])) {
                return Charset.forName(mark[1]);
            }
        }
        for (String[] format : OTHER_FORMATS) {
            if (bytes.startsWith(format[0])) {
                throw notText(source, format[1]);
            }
        }
        if (asked != null) {
            return asked;
        }
        if (bytes.indexOf(0) >= 0) {
            return unmarkedUtf16(source, head);
        }
        boolean utf8 = !UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(head), CharBuffer.allocate(head.length), head.length < HEAD_BYTES)
                .isError();
        return utf8 ? UTF_8 : Charset.forName(LEGACY);
    }

    /** Digits in UTF-16 have a zero in every other byte, and no character is two zeros. */
    private static Charset unmarkedUtf16(Source source, byte[] head) {
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        Charset charset = zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
        if (Math.abs(zeros[0] - zeros[1]) <= head.length / 4 || new String(head, charset).indexOf(0) >= 0) {
            throw notText(source, "binary or damaged, as it holds zero bytes");
        }
        return charset;
    }

    private static IllegalArgumentException notText(Source source, String format) {
        return source.error("this file is " + format + "; save the table as CSV, .xlsx, Parquet or .npy");
    }
}
