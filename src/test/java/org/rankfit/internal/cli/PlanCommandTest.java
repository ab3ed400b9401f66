package org.rankfit.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rankfit.internal.io.Json;
import org.rankfit.internal.io.JsonObject;

class PlanCommandTest {
    @TempDir
    Path folder;

    private Run plan(String scenario, String matrix, String... options) throws IOException {
        Files.writeString(folder.resolve("a.csv"), matrix);
        Path spec = Files.writeString(
                folder.resolve("spec.json"),
                "{\"scenario\": \"" + scenario + "\", \"matrix\": \"a.csv\", \"n\": 10, \"sigma\": 1, \"trials\": 20}");
        return Run.of(Stream.concat(Stream.of("plan", spec, "--backend", "ejml"), Stream.of(options))
                .toArray());
    }

    @Test
    void plansForTheUsersOwnMatrix() throws IOException {
        // (2 + log 20) log 2 / (32 · 0.01²) = 1082.1
        String text = plan("regression", "3,0\n0,0\n", "--epsilon", "0.01").output();
        assertTrue(text.matches("(?s).*lower bound +1083\\R.*shrinkage, simulated +\\d+\\R.*"), text);
        JsonObject json = JsonObject.of(
                Json.parse(
                        plan("regression", "3,0\n0,0\n", "--epsilon", "0.01", "--json")
                                .output(),
                        "plan"),
                "plan");
        assertEquals(1083, json.integer("samplesLowerBound"));
        assertEquals((2 + Math.log(20)) / 10, json.number("errorFloor"), 1e-12);
    }

    @Test
    void refusalsNameTheCause() throws IOException {
        plan("regression", "3,0\n0,0\n", "--epsilon", "0").assertRefused("epsilon");
        plan("system", "1,0\n0,0\n", "--epsilon", "1").assertRefused("stable");
        Run.of("reproduce", "--out", folder.resolve("a.csv"), "--backend", "ejml")
                .assertRefused("--out", "folder");
    }
}
