package org.rankfit.internal.io;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A text file's characters. Its head can be studied first, and is then read again with the rest. */
final class TextInput extends Reader {
    private static final int HEAD_CHARS = 1 << 18;
    private static final int MIN_LONG_LINES = 4;
    private static final int MAX_PROSE_LINES = 20;
    private static final int CHUNK_CHARS = 1 << 14;
    private static final char BYTE_ORDER_MARK = 0xfeff;
    private static final Pattern EXCEL_DELIMITER = Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[,;\t]*(\r\n?|\n)");

    private final Source source;
    private final Charset charset;
    private final MissingCodes missing;
    private final Reader rest;
    private final StringBuilder head = new StringBuilder();
    private @Nullable Character declaredDelimiter;
    private long linesSkipped;
    private boolean ended;
    private int replayed;

    TextInput(Source source, TableOptions options) throws IOException {
        this.source = source;
        this.missing = new MissingCodes(options.meaning().missing());
        this.charset = Encodings.detect(source, options.encoding());
        this.rest = new InputStreamReader(source, charset);
        skipLines(options.skipRows());
        fillHead();
        while (!head.isEmpty() && head.charAt(0) == BYTE_ORDER_MARK) {
            head.deleteCharAt(0);
        }
        skipToFence();
        Matcher declaration = EXCEL_DELIMITER.matcher(head);
        if (declaration.lookingAt()
                && (head.charAt(0) != '"' || head.indexOf(declaration.group(1), declaration.end()) >= 0)) {
            declaredDelimiter = declaration.group(1).charAt(0);
            head.delete(0, declaration.end());
            linesSkipped++;
        }
    }

    /** The whole lines of the head. */
    String sample() {
        int end = Math.max(head.lastIndexOf("\n"), head.lastIndexOf("\r")) + 1;
        return ended || end == 0 ? head.toString() : head.substring(0, end);
    }

    /** Whether the head is the whole file. */
    boolean isSampleWhole() {
        return ended;
    }

    /** The delimiter of a first line such as "sep=;". */
    @Nullable
    Character declaredDelimiter() {
        return declaredDelimiter;
    }

    long linesSkipped() {
        return linesSkipped;
    }

    MissingCodes missing() {
        return missing;
    }

    Charset charset() {
        return charset;
    }

    String name() {
        return source.name();
    }

    IllegalArgumentException error(String problem) {
        return source.error(problem);
    }

    IllegalArgumentException error(long line, String problem) {
        return new IllegalArgumentException(name() + ", line " + line + ": " + problem);
    }

    @Override
    public int read(char[] chars, int offset, int length) throws IOException {
        if (replayed == head.length()) {
            return rest.read(chars, offset, length);
        }
        int count = Math.min(length, head.length() - replayed);
        head.getChars(replayed, replayed + count, chars, offset);
        replayed += count;
        return count;
    }

    @Override
    public void close() throws IOException {
        rest.close();
    }

    /** A table that is pasted from a chat or a README stands in a Markdown fence, perhaps below some prose. */
    private void skipToFence() {
        if (head.indexOf("```") < 0 && head.indexOf("~~~") < 0) {
            return;
        }
        Matcher fence = Pattern.compile("(?m)^ {0,3}(```|~~~).*\\R").matcher(head);
        if (fence.find()) {
            int end = fence.end();
            long lines = head.substring(0, end).lines().count();
            // The only fence below a table closes it.
            if (lines <= MAX_PROSE_LINES && (fence.start() == 0 || fence.find())) {
                head.delete(0, end);
                linesSkipped += lines;
            }
        }
    }

    private void skipLines(int lines) throws IOException {
        if (lines == 0) {
            return;
        }
        int c = rest.read();
        while (c >= 0 && linesSkipped < lines) {
            int next = rest.read();
            linesSkipped += c == '\n' || (c == '\r' && next != '\n') ? 1 : 0;
            c = next;
        }
        if (c < 0) {
            throw error("nothing is left after `withSkipRows(" + lines + ")`");
        }
        head.append((char) c);
    }

    /** Reads enough for several of the longest lines, unless one is past the limit already. */
    private void fillHead() throws IOException {
        char[] chunk = new char[CHUNK_CHARS];
        int longest = 0;
        int current = 0;
        while (!ended
                && head.length() < Math.max(HEAD_CHARS, MIN_LONG_LINES * longest)
                && longest <= TableReader.MAX_ROW_LENGTH) {
            int count = rest.read(chunk);
            ended = count < 0;
            for (int i = 0; i < count; i++) {
                current = chunk[i] == '\n' || chunk[i] == '\r' ? 0 : current + 1;
                longest = Math.max(longest, current);
            }
            head.append(new String(chunk, 0, Math.max(count, 0)));
        }
    }
}
