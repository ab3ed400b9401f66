package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * JSON as plain Java values: ordered {@code Map<String, Object>}, List, Double, Long, String, Boolean and null.
 *
 * <p>Other numbers, primitive arrays, arrays of arrays, collections and Dense can be written too. Every finite double
 * comes back with the same bits. NaN and infinities, which JSON lacks, are written as null.
 */
public final class Json {
    public static final int MAX_NESTING = 64;
    public static final int MAX_TEXT_LENGTH = 1_000_000;
    public static final int MAX_NUMBER_LENGTH = 1_000;

    private Json() {}

    /** Reads a file, or standard input for "-". Bad JSON is an IllegalArgumentException with its line and column. */
    public static @Nullable Object read(Path path) throws IOException {
        try (Source source = Source.open(path)) {
            return read(source, source.name());
        }
    }

    /** Reads a stream to its end. Messages call it {@code source}. */
    public static @Nullable Object read(InputStream in, String source) throws IOException {
        return JsonReader.read(in, source);
    }

    /** Reads text. Messages call it {@code source}. */
    public static @Nullable Object parse(String text, String source) {
        try {
            return read(new ByteArrayInputStream(text.getBytes(UTF_8)), source);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes a file atomically. */
    public static void write(Path path, @Nullable Object value) throws IOException {
        AtomicFile.writeText(path, out -> write(out, value));
    }

    /** Writes the value and a line end, with a line for each key and each row of a matrix. Leaves the writer open. */
    public static void write(Writer out, @Nullable Object value) throws IOException {
        new JsonWriter(out).write(value, "\n");
        out.write('\n');
    }

    /** The text that {@link #write(Writer, Object)} gives. */
    public static String toText(@Nullable Object value) {
        StringWriter text = new StringWriter();
        try {
            write(text, value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
