package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.function.Executable;

/** Reads tables from bytes, by way of a file. */
final class Tables {
    private Tables() {}

    static WholeTable read(String text) throws IOException {
        return read(text, TableOptions.DEFAULTS);
    }

    static WholeTable read(String text, TableOptions options) throws IOException {
        return read(text.getBytes(UTF_8), options);
    }

    static WholeTable read(byte[] bytes) throws IOException {
        return read(bytes, TableOptions.DEFAULTS);
    }

    static WholeTable read(byte[] bytes, TableOptions options) throws IOException {
        Path file = Files.createTempFile("table", ".dat");
        try {
            return WholeTable.read(Files.write(file, bytes), options);
        } finally {
            Files.delete(file);
        }
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    static void assertRefused(Executable action, String... words) {
        assertMentions(assertThrows(IllegalArgumentException.class, action).getMessage(), words);
    }

    static void assertMentions(Object message, String... words) {
        for (String word : words) {
            assertTrue(message.toString().contains(word), () -> "no \"" + word + "\" in: " + message);
        }
    }
}
