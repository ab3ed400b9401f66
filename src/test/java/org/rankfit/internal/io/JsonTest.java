package org.rankfit.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rankfit.internal.io.Tables.assertRefused;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
    @Test
    void writesARowALine() {
        Map<String, Object> model = new LinkedHashMap<>();
        model.put("a", new double[][] {{1, Double.parseDouble("2e23")}, {-0.0, Double.NaN}});
        model.put("b", List.of("x\"", 3));
        assertEquals(
                "{\n  \"a\": [\n    [1.0, 2.0E23],\n    [-0.0, null]\n  ],\n  \"b\": [\"x\\\"\", 3]\n}\n",
                Json.toText(model));
    }

    @Property(tries = 300, seed = "1")
    void anyTreeRoundTrips(@ForAll("trees") Object tree) {
        assertEquals(tree, Json.parse(Json.toText(tree), "t"));
    }

    @Provide
    Arbitrary<Object> trees() {
        Arbitrary<String> text = Arbitraries.strings().ascii().withChars("é重").ofMaxLength(5);
        Arbitrary<Double> doubles =
                Arbitraries.longs().map(Double::longBitsToDouble).filter(Double::isFinite);
        Arbitrary<Object> scalars = Arbitraries.oneOf(text, doubles, Arbitraries.longs(), Arbitraries.of(true, false));
        return Arbitraries.recursive(
                () -> scalars,
                inner -> Arbitraries.oneOf(
                        inner.list().ofMaxSize(3), Arbitraries.maps(text, inner).ofMaxSize(3)),
                0,
                3);
    }

    @Test
    void everyCutIsCalledTruncated() {
        String whole = "{\"a\": [-1.5e-3, true, null], \"b\\n\": {\"c\": \"d\"}}";
        for (int length = 1; length < whole.length(); length++) {
            String cut = whole.substring(0, length);
            assertRefused(() -> Json.parse(cut, "m.json"), "m.json, line 1", "truncated");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "{\"a\": 1, \"a\": 2} | column 10: the key 'a' appears twice",
                "{} {} | more text",
                "{} x | more text",
                "{\"a\": 1,} | a comma too many",
                "{\"a\": 1 \"b\": 2} | a comma is missing",
                "{'a': 1} | double quotes",
                "{\"a\": tlse} | unexpected 'tlse'",
                "[NaN] | must be finite",
                "[1e999] | too large",
                "[1, // one] | comments",
                "`` | empty"
            })
    void refusesInPlainWords(String text, String words) {
        assertRefused(() -> Json.parse(text, "t"), words);
    }

    @Test
    void statesItsLimits() {
        assertTrue(Json.parse("[".repeat(64) + "]".repeat(64), "t") instanceof List);
        assertRefused(() -> Json.parse("[".repeat(100_000), "t"), "limit of 64");
        assertRefused(() -> Json.parse("[" + "1".repeat(1001) + "]", "t"), "limit of 1000 digits");
        assertRefused(() -> Json.parse("[\"" + "a".repeat(1_000_001) + "\"]", "t"), "limit of 1000000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsByteOrderMarks(String encoding) throws IOException {
        byte[] bytes = ((char) 0xfeff + "[\"é\"]").getBytes(Charset.forName(encoding));
        assertEquals(List.of("é"), Json.read(new ByteArrayInputStream(bytes), "t"));
    }

    @Test
    void theTypedViewNamesTheKey() {
        String text = "{\"trails\": 1e4, \"x\": 1.5, \"big\": 9007199254740993, \"m\": [[1, 2]], \"r\": [[1], []]}";
        JsonObject json = JsonObject.of(Json.parse(text, "t"), "t");
        assertEquals(10_000, json.integer("trails"));
        assertEquals(9_007_199_254_740_993L, json.longInteger("big"));
        assertArrayEquals(new double[][] {{1, 2}}, json.matrix("m").toArray());
        assertRefused(() -> json.integer("x"), "'x' must be a whole number, but is 1.5");
        assertRefused(() -> json.integer("big"), "at most");
        assertRefused(() -> json.strings("m"), "'m[0]' must be text");
        assertRefused(() -> json.matrix("r"), "equal lengths");
        assertRefused(() -> json.number("y"), "'y' is missing");
        assertRefused(() -> json.allowOnly(List.of("seed", "trials")), "did you mean 'trials'?");
    }
}
