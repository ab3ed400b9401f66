package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.GramSums;
import org.rankfit.internal.seam.Workspace;

/**
 * One worker's share of a data set, which it takes a block at a time.
 *
 * <p>Blocks are summed into a Gram matrix G that stays on the backend. Rounding errors in G are magnified by about
 * max G_jj (G⁻¹)_jj. As more rows can only lower (G⁻¹)_jj, the diagonal of G and one earlier factorisation bound that
 * figure, so most blocks are accepted in O(width) and G is factorised anew only when the bound runs out. A block that
 * would make G unsafe is taken back: the sums before it are settled into a triangular factor, and it joins that by QR.
 */
final class Share implements AutoCloseable {
    /** Each addition to the kept sums rounds, so a long file settles them now and then. */
    private static final int MOST_BLOCKS_IN_SUMS = 1024;

    /** Data that has refused a Gram matrix tends to do so again, so it is asked ever more rarely. */
    private static final int LONGEST_PAUSE = 32;

    private final Supplier<Workspace> opener;
    private final int dx;
    private final boolean whole;
    private Moments settled;
    private @Nullable Run run;
    private @Nullable Workspace forQr;
    private int pause;
    private int pauseLeft;

    /** @param whole see {@link GramFactor#of} */
    Share(Supplier<Workspace> opener, int dx, int dy, boolean whole) {
        this.opener = opener;
        this.dx = dx;
        this.whole = whole;
        settled = Moments.empty(dx + dy);
    }

    /** Opens sums about this anchor. Those of shares with the same one can be added up. */
    void startAt(Dense anchor) {
        run = new Run(anchor);
    }

    /** Adds a block, which is free again on return. */
    void add(List<Chunk> block) {
        if (pauseLeft > 0) {
            pauseLeft--;
        } else {
            if (run == null) {
                run = new Run(Centring.anchor(block));
            }
            if (run.accepts(block)) {
                pause = 0;
                if (run.blocks == MOST_BLOCKS_IN_SUMS) {
                    settle();
                }
                return;
            }
            settle();
            pauseLeft = pause;
            pause = Math.min(2 * pause + 1, LONGEST_PAUSE);
        }
        merge(Centring.centred(block));
    }

    /** Takes over all of another share. */
    void absorb(Share other) {
        if (run != null && other.run != null && Arrays.equals(run.anchor.values(), other.run.anchor.values())) {
            run.absorb(other.run);
            other.closeRun();
        }
        merge(other.finish());
    }

    Moments finish() {
        settle();
        return settled;
    }

    private void settle() {
        Moments summed = run == null || run.count == 0 ? null : run.moments();
        closeRun();
        if (summed != null) {
            // Such a factor is triangular already.
            settled = settled.count() == 0 ? summed : triangular(settled.stackedOn(summed));
        }
    }

    private void merge(Moments more) {
        if (more.count() > 0) {
            settled = triangular(settled.count() == 0 ? more : settled.stackedOn(more));
        }
    }

    private Moments triangular(Moments stacked) {
        if (forQr == null) {
            forQr = opener.get();
        }
        return stacked.triangular(forQr);
    }

    private void closeRun() {
        Run closing = run;
        run = null;
        if (closing != null) {
            closing.device.close();
        }
    }

    @Override
    public void close() {
        try {
            closeRun();
        } finally {
            if (forQr != null) {
                forQr.close();
            }
        }
    }

    /** Blocks whose sums are together. They are safe at all times, but for those on trial. */
    private final class Run {
        private final Dense anchor;
        private final Workspace device = opener.get();
        private final GramSums sums;
        private final List<Dense> sumsOfOthers = new ArrayList<>();
        private double[] squares;
        private double[] inverseDiagonal;

        /** That of the kept sums, if it is known. */
        private @Nullable GramFactor factor;

        private int blocks;
        private long count;
        private double weight;

        Run(Dense anchor) {
            this.anchor = anchor;
            GramSums.Plan plan = new GramSums.Plan(dx, anchor.columns() - dx, anchor, whole);
            squares = new double[plan.order()];
            inverseDiagonal = new double[plan.order()];
            Arrays.fill(inverseDiagonal, Double.POSITIVE_INFINITY);
            try {
                sums = GramSums.of(device, plan);
            } catch (RuntimeException e) {
                device.close();
                throw e;
            }
        }

        /** After a refusal only the kept sums are of use. */
        boolean accepts(List<Chunk> block) {
            block.forEach(sums::add);
            double[] grown = sums.trialDiagonal();
            for (int j = 0; j < grown.length; j++) {
                grown[j] += squares[j];
                if (grown[j] == 0 && (j == 0 || !isConstant(block, j - 1))) {
                    return false;
                }
            }
            if (isSafe(grown, inverseDiagonal)) {
                factor = null;
            } else {
                GramFactor found = factorise(true, grown);
                if (!isSafe(grown, found.inverseDiagonal().values())) {
                    return false;
                }
                factor = found;
                inverseDiagonal = found.inverseDiagonal().values();
            }
            sums.keep();
            squares = grown;
            blocks++;
            count += Centring.count(block);
            weight += Centring.weight(block);
            return true;
        }

        /** The sum of two safe Gram matrices is safe. */
        void absorb(Run other) {
            if (other.count > 0) {
                other.device.scoped(
                        () -> sumsOfOthers.addAll(other.sums.total(false).download()));
                Arrays.setAll(squares, j -> squares[j] + other.squares[j]);
                factor = null;
                count += other.count;
                weight += other.weight;
            }
        }

        Moments moments() {
            return (factor != null ? factor : factorise(false, squares)).moments(count, weight, anchor);
        }

        /** A sum of squares can also be zero by underflow. */
        private boolean isConstant(List<Chunk> block, int column) {
            for (Chunk chunk : block) {
                for (int i = 0; i < chunk.rows(); i++) {
                    if (chunk.get(i, column) != anchor.get(0, column)) {
                        return false;
                    }
                }
            }
            return true;
        }

        /** A constant column has only zeros in G. A one on its diagonal lets the others through, and is then undone. */
        private GramFactor factorise(boolean withTrial, double[] diagonal) {
            double[] constants =
                    Arrays.stream(diagonal).map(sum -> sum == 0 ? 1 : 0).toArray();
            GramFactor found = GramFactor.of(device, () -> gram(withTrial, constants), dx, whole)
                    .get(0);
            for (int j = 1; j < constants.length; j++) {
                if (constants[j] > 0) {
                    found.factor().set(j - 1, j - 1, 0);
                    found.inverseDiagonal().set(j, 0, Double.POSITIVE_INFINITY);
                }
            }
            return found;
        }

        private Batch gram(boolean withTrial, double[] constants) {
            Batch gram = sums.total(withTrial);
            for (Dense other : sumsOfOthers) {
                device.scoped(() -> gram.assign(gram.plus(device.share(other))));
            }
            return Arrays.stream(constants).sum() == 0
                    ? gram
                    : gram.plus(device.identity(constants.length).times(device.share(Blocks.row(constants))));
        }
    }

    private static boolean isSafe(double[] squares, double[] inverseDiagonal) {
        for (int j = 0; j < squares.length; j++) {
            if (squares[j] != 0 && !GramFactor.isSafe(squares[j], inverseDiagonal[j])) {
                return false;
            }
        }
        return true;
    }
}
