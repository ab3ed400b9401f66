package org.rankfit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.internal.base.Version;
import org.rankfit.internal.seam.DeviceMemoryException;

class MainTest {
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    @Test
    void everyCommandHasHelpThatFitsAScreen() {
        String overview = Run.of("--help").output();
        for (String name : Main.parser("").getSubcommands().keySet()) {
            String help = Run.of(name, "--help").output();
            assertTrue(overview.contains("  " + name + " "), name);
            assertTrue(help.startsWith("Example: rankfit " + name) && help.contains("\nUsage: rankfit " + name), help);
            String example = help.lines().findFirst().orElseThrow().replaceAll("^Example: rankfit | >.*", "");
            assertTrue(Main.parser(name).parseArgs(example.split(" ", -1)).hasSubcommand(), example);
            assertTrue(help.contains("\nGeneral:\n"), help);
            assertTrue(help.lines().allMatch(line -> line.length() <= 100), help);
            assertEquals(help, Run.of("help", name).output());
        }
    }

    @Test
    void noCommandIsBadUsage() {
        assertEquals(2, Run.of().status());
        assertTrue(Run.of().err().contains("Usage"));
        assertEquals("rankfit " + Version.CURRENT + "\n", Run.of("--version").output());
    }

    @ParameterizedTest
    @CsvSource({
        "fti, 'fit'",
        "identfy --help, 'identify'",
        "fit --estimater lse, --estimator",
        "fit --standardise, --standardize",
        "fit --target=y, --targets",
        "fit --output m.json, --out",
        "fit -x a.csv, --x",
        "identify --lag 2, --lags"
    })
    void typosGetASuggestion(String line, String meant) {
        Run.of((Object[]) line.split(" ", -1)).assertRefused("did you mean '" + meant + "'?");
    }

    @Test
    void anUnrelatedWordGetsNoSuggestion() {
        Run run = Run.of("fit", "--verbose");
        run.assertRefused("unknown option '--verbose'", "rankfit fit --help");
        assertFalse(run.err().contains("did you mean"));
    }

    @Test
    void aMissingOptionIsSpeltAsInTheHelp() {
        Run.of("predict", "model.json").assertRefused("missing --x FILE", "rankfit predict --help");
        Run.of("sweep").assertRefused("missing SPEC");
    }

    @Test
    void backendsListsAllThree() {
        assertTrue(
                Run.of("backends").output().matches("(?s).*cuda +(yes|no).*cpu +(yes|no).*ejml +yes.*auto chooses.*"));
    }

    @Test
    void completionKnowsOptionsAndEstimators() {
        String script = Run.of("completion").output();
        assertTrue(script.contains("--drop-missing") && script.contains("tlse-sharp"));
        // A name that two options share would give the second one's choices to both.
        Map<String, String> optionByVariable = new HashMap<>();
        Pattern.compile("local (\\w+)=.* # (\\S+) values")
                .matcher(script)
                .results()
                .forEach(line -> {
                    optionByVariable.putIfAbsent(line.group(1), line.group(2));
                    assertEquals(optionByVariable.get(line.group(1)), line.group(2));
                });
        assertTrue(optionByVariable.values().containsAll(List.of("--estimator", "--backend")));
    }

    @ParameterizedTest
    @CsvSource({"No space left on device, true", "Broken pipe, false", "The pipe is being closed, false"})
    void lostOutputIsAFailure(String reason, boolean told) {
        OutputStream broken = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                throw new IOException(reason);
            }
        };
        assertEquals(1, Main.run(new String[] {"--version"}, broken, err));
        assertEquals(told ? "rankfit: cannot write to standard output: " + reason + "\n" : "", err.toString(UTF_8));
    }

    @Test
    void exhaustedMemoryNamesTheCure() {
        Terminal terminal = new Terminal(OutputStream.nullOutputStream(), err, false);
        assertEquals(1, Failures.report(new CompletionException(new OutOfMemoryError("Java heap space")), terminal));
        assertEquals(1, Failures.report(new DeviceMemoryException("the GPU is full"), terminal));
        assertTrue(err.toString(UTF_8).matches("rankfit: out of memory.*\n.*-Xmx.*\n.*GPU is full\n.*--backend.*\n"));
    }

    @Test
    void theBarWaitsThenShowsTheTimeLeftAndErasesItself() {
        List<String> screen = new ArrayList<>();
        AtomicLong nanos = new AtomicLong();
        String line = "work [###############---------------] 50%, 1:15 left";
        try (ProgressBar bar = new ProgressBar("work", screen::add, nanos::get)) {
            bar.update(10, 100);
            assertEquals(List.of(), screen);
            // 40 units in a minute, and 50 to go.
            nanos.set(60_000_000_000L);
            bar.update(50, 100);
        }
        assertEquals(List.of("\r" + line, "\r" + " ".repeat(line.length()) + "\r"), screen);
    }

    @Test
    void tablesAlignAndKeepControlCharactersOut() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(out, err, false);
        new TextTable("name", "value")
                .row("größe", 1234.56)
                .row("a\u001bb", 1e-7)
                .print(terminal);
        terminal.out().flush();
        assertEquals("name       value\ngröße       1235\na b    1.000e-07\n", out.toString(UTF_8));
    }
}
