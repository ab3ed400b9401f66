package org.rankfit.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleSearchTest {
    private static final long MOST = 1_000_000_000_000L;

    @ParameterizedTest
    @ValueSource(longs = {10, 11, 37, 5000, 123_456_789})
    void findsTheCrossingOfASmoothCurveAndOfAStep(long answer) {
        LongToDoubleFunction smooth = n -> Math.sqrt((double) answer / (double) n);
        LongToDoubleFunction step = n -> n < answer ? 1.001 : 0.999;
        for (LongToDoubleFunction error : new LongToDoubleFunction[] {smooth, step}) {
            long found = new SampleSearch(10, MOST, n -> 1, 60)
                    .find(error, 1)
                    .reached()
                    .orElseThrow();
            assertTrue(found >= answer && (double) found <= 1.02 * (double) answer, "found " + found);
        }
    }

    @Test
    void stopsAtTheLargestSizeWhenTheErrorNeverFalls() {
        SampleSearch.Outcome outcome = new SampleSearch(10, MOST, n -> 1, 100).find(n -> 2, 1);
        assertFalse(outcome.reached().isPresent());
        assertEquals(MOST, outcome.missed());
    }

    @Test
    void staysWithinItsBudget() {
        AtomicLong spent = new AtomicLong();
        SampleSearch.Outcome outcome = new SampleSearch(10, MOST, n -> (double) n, 50_000)
                .find(n -> spent.addAndGet(n) > 0 ? Math.sqrt(1e9 / (double) n) : 0, 1);
        assertFalse(outcome.reached().isPresent());
        assertTrue(spent.get() > 10_000 && spent.get() <= 50_000, "spent " + spent);
    }
}
