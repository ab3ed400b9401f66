package org.rankfit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.util.stream.Stream;

/** One command line, run in this JVM. */
public record Run(int status, String out, String err) {
    public static Run of(Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(Stream.of(args).map(String::valueOf).toArray(String[]::new), out, err);
        return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Requires success, and returns standard output. */
    public String output() {
        assertEquals(0, status, err);
        return out;
    }

    /** Requires exit status 2 and a message of at most two lines that holds each of the words. */
    void assertRefused(String... words) {
        assertEquals(2, status, err);
        assertTrue(err.lines().count() <= 2, err);
        assertFalse(err.contains("Exception"), err);
        for (String word : words) {
            assertTrue(err.contains(word), () -> "no '" + word + "' in: " + err);
        }
    }
}
