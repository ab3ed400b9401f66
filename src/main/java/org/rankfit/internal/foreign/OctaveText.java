package org.rankfit.internal.foreign;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;

/** One variable of the text that Octave's save writes by default. Read as a plain table, all would run together. */
public final class OctaveText implements Sheet {
    private static final String NAME = "# name: ";
    private static final String TYPE = "# type: ";

    private final BufferedReader lines;
    private final String variable;
    private boolean inside;

    private OctaveText(BufferedReader lines, String variable) {
        this.lines = lines;
        this.variable = variable;
    }

    /** Opens the named variable, or the only one. */
    public static Sheet open(Path file, @Nullable String name) throws IOException {
        try (Stream<String> all = Files.lines(file, ISO_8859_1)) {
            List<String> names = all.filter(line -> line.startsWith(NAME))
                    .map(line -> line.substring(NAME.length()).strip())
                    .toList();
            String variable = Members.variable(name, names);
            return new OctaveText(Files.newBufferedReader(file, ISO_8859_1), variable);
        }
    }

    @Override
    public @Nullable List<Object> next() throws IOException {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            if (line.startsWith(NAME)) {
                inside = line.strip().equals(NAME + variable);
            } else if (inside && (line.startsWith(TYPE) || line.startsWith("# ndims"))) {
                requireMatrix(line);
            } else if (inside && !line.isBlank() && !line.startsWith("#")) {
                return Arrays.stream(line.strip().split(" +", -1))
                        .<Object>map(cell -> cell)
                        .toList();
            }
        }
        return null;
    }

    @Override
    public double share() {
        return 0;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }

    /** All other types list their values in one column, after their sizes. */
    private void requireMatrix(String line) {
        if (!line.strip().matches(TYPE + "(global )?(float )?(matrix|scalar)")) {
            throw new Refusal("the variable " + Words.quote(variable) + " is not a plain matrix (" + Words.quote(line)
                    + "); save it with -v7");
        }
    }
}
