package org.rankfit.internal.rank;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.RandomStream;
import org.rankfit.internal.seam.Workspace;

/** The largest score of some statistics under random rotations, which all of them share. */
final class Rotations {
    /** Changing the key or an id changes the p-values of every data set. */
    private static final long KEY = 0x72616E6B74657374L;

    private static final RandomStream BLOCK = new RandomStream(KEY, 0);
    private static final RandomStream REST = new RandomStream(KEY, 1);
    static final RandomStream SIGNS = new RandomStream(KEY, 2);

    /** The streams are fixed, so the draws' own error is a bias: with fewer, the closed form would be closer. */
    private static final int LEAST_DRAWS = 999;

    /** The number of draws that should lie beyond the critical value. */
    private static final int TAIL_DRAWS = 20;

    /** Frames with more numbers in all are slow to draw, and large enough for the closed form. */
    private static final double MOST_NUMBERS = 1.2e6;

    private static final int MOST_DRAWS = 20_000;

    /** Ascending. */
    private final double[] scores;

    private Rotations(double[] scores) {
        this.scores = scores;
    }

    static boolean areAffordable(List<NullLaw> laws, double delta) {
        return draws(delta) <= MOST_DRAWS && draws(delta) * rows(laws) * columns(laws) <= MOST_NUMBERS;
    }

    /**
     * The first l rows of a random N × k frame are a Gaussian block over the Cholesky factor of its scatter plus that of
     * the other N − l rows, which is a Wishart matrix. So the cost does not depend on N.
     */
    static Rotations of(RankTest.Device device, List<NullLaw> laws, double delta) {
        int draws = (int) draws(delta);
        boolean swapped = rows(laws) < columns(laws);
        int height = Math.max(rows(laws), columns(laws));
        int width = Math.min(rows(laws), columns(laws));
        double[] scores = new double[draws];
        Arrays.fill(scores, Double.NEGATIVE_INFINITY);
        try (Workspace workspace = device.open(draws, width)) {
            Batch indices =
                    workspace.scalars(IntStream.range(0, draws).asDoubleStream().toArray());
            Batch block = workspace.draw(Distribution.NORMAL, BLOCK, indices, 0, width, height);
            Batch rest = workspace.bartlett(REST, indices, laws.get(0).dimension() - height, width);
            Batch frames = Decompositions.solveTransposed(
                    Decompositions.cholesky(block.dotTranspose(block).plus(rest.gram())), block);
            for (NullLaw law : laws) {
                Batch narrow = workspace.share((swapped ? law.rows() : law.columns()).roots(width));
                Batch wide = workspace.share(
                        (swapped ? law.columns() : law.rows()).roots(height).transpose());
                double[] norms = Decompositions.spectralNorm(
                                frames.times(narrow).times(wide))
                        .downloadScalars();
                Arrays.setAll(scores, i -> Math.max(scores[i], law.score(norms[i] * norms[i])));
            }
        }
        Arrays.sort(scores);
        return new Rotations(scores);
    }

    /** The rank of this score among the draws and itself, from the top. */
    double pValue(double score) {
        return (1.0
                        + (double) Arrays.stream(scores)
                                .filter(drawn -> drawn >= score)
                                .count())
                / (scores.length + 1);
    }

    /** The score above which {@link #pValue} is at most δ. */
    double criticalScore(double delta) {
        return scores[scores.length - (int) (delta * (scores.length + 1))];
    }

    private static double draws(double delta) {
        return Math.max(LEAST_DRAWS, Math.ceil(TAIL_DRAWS / delta) - 1);
    }

    private static int rows(List<NullLaw> laws) {
        return laws.stream().mapToInt(law -> law.rows().count()).max().orElseThrow();
    }

    private static int columns(List<NullLaw> laws) {
        return laws.stream().mapToInt(law -> law.columns().count()).max().orElseThrow();
    }
}
