package org.rankfit.internal.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TallyTest {
    private static Tally tally(double[] errors, int from, int to) {
        Tally tally = new Tally(from);
        for (int i = from; i < to; i++) {
            tally.add(ErrorStatistics.of(errors[i], i % 3, 1));
        }
        return tally;
    }

    @Test
    void statisticsLeaveOutFailuresAndSurviveALargeMean() {
        ErrorStatistics total = tally(new double[] {1e9 + 1, Double.NaN, 1e9 + 2, 1e9 + 6}, 0, 4)
                .total();
        assertEquals(List.of(4L, 1L), List.of(total.trials(), total.failed()));
        assertEquals(1e9 + 3, total.errorMean());
        assertEquals(Math.sqrt(7), total.errorSd(), 1e-15);
        assertEquals(1e9 + 6, total.errorMax());
        assertEquals(2.0 / 3, total.rankMean());
    }

    @Test
    void tooFewTrialsGiveNaN() {
        ErrorStatistics failed = ErrorStatistics.of(Double.NaN, Double.NaN, 1);
        for (double value : List.of(
                failed.errorMean(),
                failed.errorMax(),
                failed.rankMean(),
                ErrorStatistics.of(1, 1, 1).errorSd())) {
            assertEquals(Double.NaN, value);
        }
    }

    @Test
    void anyCutIntoTasksGivesTheSameBits() {
        Random random = new Random(1);
        double[] errors = random.doubles(5000).toArray();
        ErrorStatistics whole = tally(errors, 0, errors.length).total();
        for (int repeat = 0; repeat < 30; repeat++) {
            Tally merged = new Tally(0);
            for (int from = 0, to; from < errors.length; from = to) {
                to = Math.min(errors.length, from + 1 + random.nextInt(700));
                Checkpoint.decode(Checkpoint.encode(tally(errors, from, to).subtrees()))
                        .forEach(merged::add);
                assertTrue(merged.subtrees().size() <= 13);
            }
            assertEquals(whole, merged.total());
        }
    }
}
