package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.Fixtures.normals;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.RowBlock;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.GramSums;

/** Rows that are centred and summed on the device, against the ejml backend. */
class RowSumsTest extends OnDevice {
    /** The second case fills the pinned buffers several times, and the third takes two of them for a panel. */
    @ParameterizedTest
    @CsvSource({"5, 1, 1, true", "60000, 9, 6, true", "1100, 400, 130, false"})
    void keptAndTrialSums(int rows, int dx, int dy, boolean weighted) {
        Dense weights = normals(1, rows, 1).get(0);
        Arrays.setAll(weights.values(), i -> Math.exp(weights.values()[i]));
        Chunk chunk = new Chunk(
                RowBlock.of(normals(1, rows, dx).get(0)),
                RowBlock.of(normals(2, rows, dy).get(1)),
                weighted ? RowBlock.of(weights) : null);
        assertParity(1, 1e-12, w -> {
            GramSums.Plan plan =
                    new GramSums.Plan(dx, dy, normals(1, 1, dx + dy).get(0), true);
            GramSums sums = GramSums.of(w, plan);
            sums.add(chunk.slice(0, 2));
            sums.add(chunk);
            Batch before = sums.total(true);
            sums.keep();
            sums.add(chunk.slice(1, 3));
            Batch diagonal = w.share(new Dense(plan.order(), 1, sums.trialDiagonal()));
            Batch upper = w.range(plan.order())
                    .above(w.range(plan.order()).transpose())
                    .not();
            return before.times(upper)
                    .beside(sums.total(false).times(upper))
                    .beside(sums.total(true).times(upper))
                    .beside(diagonal);
        });
    }
}
