package org.rankfit;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Results hold nullable numbers, which can be serialised, and hand out optionals, which cannot. */
final class Optionals {
    private Optionals() {}

    static OptionalInt ofInt(@Nullable Integer value) {
        return value == null ? OptionalInt.empty() : OptionalInt.of(value);
    }

    static OptionalDouble ofDouble(@Nullable Double value) {
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
