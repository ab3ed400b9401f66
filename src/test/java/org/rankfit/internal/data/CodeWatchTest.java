package org.rankfit.internal.data;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CodeWatchTest {
    static Stream<Arguments> columns() {
        return Stream.of(
                column("a sensor", "-200", coded(-200, r -> Math.rint(1000 + 200 * r.nextGaussian()))),
                column("a skewed gas", "-200", coded(-200, r -> Math.rint(100 * Math.exp(r.nextGaussian())))),
                column("returns", "-99.99", coded(-99.99, r -> 5 * r.nextGaussian())),
                column("float32", "-99.99", coded(-99.99f, r -> 5 * r.nextGaussian())),
                column("two codes", "-9999,-999", coded(-9999, coded(-999, Random::nextGaussian))),
                column("both ends", "-999,9999", coded(9999, coded(-999, Random::nextGaussian))),
                column("a survey", "99", coded(99, r -> 1 + r.nextInt(5))),
                column("ages", "-1", coded(-1, r -> 18 + r.nextInt(70))),
                column("a logger's overflow", "6553.5", coded(6553.5, r -> 20 + r.nextGaussian())),
                column("zeros in counts", "", coded(0, r -> 950 + r.nextInt(100))),
                column("rain", "", r -> Math.max(0, r.nextGaussian())),
                column("an indicator", "", r -> r.nextInt(20) == 0 ? 1 : 0),
                column("an indicator in other units", "", r -> r.nextInt(20) == 0 ? 999 : 0),
                column("signs", "", r -> r.nextInt(3) - 1),
                column("doses", "", r -> new double[] {0, 1, 2, 5, 10, 100}[r.nextInt(6)]),
                column("scores", "", r -> Math.min(99, Math.rint(80 + 15 * r.nextGaussian()))),
                column("whole degrees", "", r -> Math.rint(5 * r.nextGaussian())),
                column("heavy tails", "", r -> Math.tan(Math.PI * r.nextDouble())));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("columns")
    void namesCodesAndNothingElse(String kind, String codes, ToDoubleFunction<Random> value) {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            CodeWatch watch = new CodeWatch(1);
            for (int i = 0; i < 500; i++) {
                watch.add(new double[] {value.applyAsDouble(random)});
            }
            String notes = String.join("", watch.notes(List.of("a"), name -> false));
            assertEquals(codes, notes.replaceAll(".*withMissing\\((.*)\\).*", "$1"), kind + ", seed " + seed);
        }
    }

    private static Arguments column(String kind, String codes, ToDoubleFunction<Random> value) {
        return arguments(kind, codes, value);
    }

    private static ToDoubleFunction<Random> coded(double code, ToDoubleFunction<Random> value) {
        return random -> random.nextInt(20) == 0 ? code : value.applyAsDouble(random);
    }
}
