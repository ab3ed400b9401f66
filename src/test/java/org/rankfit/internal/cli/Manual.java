package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README and docs/, for the tests that hold them to the product. */
final class Manual {
    record Excerpt(Path page, String text) {}

    private Manual() {}

    static List<Excerpt> blocks(String language) {
        return excerpts("(?ms)^```" + language + "\\n(.*?)^```");
    }

    static List<Excerpt> excerpts(String regex) {
        List<Excerpt> found = new ArrayList<>();
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(Path.of("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")).sorted())
                    .toList()) {
                for (MatchResult match :
                        Pattern.compile(regex).matcher(read(page)).results().toList()) {
                    found.add(new Excerpt(page, match.group(1)));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        assertFalse(found.isEmpty(), regex);
        return found;
    }

    static String read(Path page) {
        try {
            return Files.readString(page);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
