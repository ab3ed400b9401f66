package org.rankfit.internal.io;

import java.util.Arrays;

/** The trimmed cells of one record, in one array, so that a number needs no String. Cells past the end are empty. */
final class Cells {
    private char[] chars = new char[64];
    private int[] starts = new int[8];
    private boolean[] quoted = new boolean[8];
    private int count;
    private long line;

    void clear(long firstLine) {
        count = 0;
        line = firstLine;
    }

    void add(char[] from, int offset, int length, boolean inQuotes) {
        int first = offset;
        int end = offset + length;
        while (first < end && isPadding(from[first])) {
            first++;
        }
        while (first < end && isPadding(from[end - 1])) {
            end--;
        }
        if (count + 1 == starts.length) {
            starts = Arrays.copyOf(starts, 2 * starts.length);
            quoted = Arrays.copyOf(quoted, starts.length);
        }
        int size = size() + end - first;
        if (size > chars.length) {
            chars = Arrays.copyOf(chars, size + size / 2);
        }
        System.arraycopy(from, first, chars, size(), end - first);
        quoted[count] = inQuotes;
        starts[++count] = size;
    }

    /** A copy without the first {@code dropped} cells, which the next record does not overwrite. */
    Cells copy(int dropped) {
        Cells copy = new Cells();
        copy.chars = Arrays.copyOf(chars, size());
        copy.starts = Arrays.copyOfRange(starts, dropped, count + 1);
        copy.quoted = Arrays.copyOfRange(quoted, dropped, count + 1);
        copy.count = count - dropped;
        copy.line = line;
        return copy;
    }

    long line() {
        return line;
    }

    int count() {
        return count;
    }

    /** The count without the empty cells at the end. */
    int used() {
        int used = count;
        while (used > 0 && length(used - 1) == 0) {
            used--;
        }
        return used;
    }

    /** The characters in all cells. */
    int size() {
        return starts[count];
    }

    boolean isBlank() {
        return size() == starts[0];
    }

    char[] chars() {
        return chars;
    }

    int start(int cell) {
        return starts[Math.min(cell, count)];
    }

    int length(int cell) {
        return cell < count ? starts[cell + 1] - starts[cell] : 0;
    }

    boolean isQuoted(int cell) {
        return cell < count && quoted[cell];
    }

    String text(int cell) {
        return new String(chars, start(cell), length(cell));
    }

    boolean contains(int cell, char wanted) {
        for (int i = start(cell), end = i + length(cell); i < end; i++) {
            if (chars[i] == wanted) {
                return true;
            }
        }
        return false;
    }

    /** Spaces of any kind, and marks that editors leave: zero-width space, byte-order mark and DOS's end of file. */
    private static boolean isPadding(char c) {
        return (c <= ' ' || c >= 0xa0)
                && (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x200b || c == 0xfeff || c == 0x1a);
    }
}
