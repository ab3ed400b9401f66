package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Chunk;
import org.rankfit.internal.seam.GramSums;
import org.rankfit.internal.seam.Workspace;

/**
 * Blocks of rows, summed into a Gram matrix G that stays on the backend for as long as it keeps its digits.
 *
 * <p>Rounding errors in G are magnified by about max G_jj (G⁻¹)_jj. As more rows can only lower (G⁻¹)_jj, the diagonal of
 * G and one earlier factorisation bound that figure. So most blocks are accepted in O(width), and G is factorised anew
 * only when the bound runs out.
 *
 * <p>Ill-conditioned rows can be summed in a {@link Basis} B. The factor of their G, times B, is as good as that of a QR.
 */
final class GramRun implements AutoCloseable {
    private final Dense anchor;
    private final Workspace device;
    private final GramSums.Plan plan;
    private final @Nullable Basis basis;
    private final GramSums sums;
    private final List<Dense> sumsOfOthers = new ArrayList<>();

    /** Added to the diagonal of G. */
    private final double[] ridge;

    private double[] squares;
    private double[] inverseDiagonal;

    /** That of the kept sums, if it is known. */
    private @Nullable GramFactor factor;

    private int blocks;
    private long count;
    private double weight;

    /** It owns the workspace. With a basis, the plan must be whole. */
    GramRun(Workspace device, GramSums.Plan plan, @Nullable Basis basis) {
        this.device = device;
        this.plan = plan;
        this.basis = basis;
        anchor = plan.anchor();
        ridge = new double[plan.order()];
        if (basis != null) {
            System.arraycopy(basis.ridge().values(), 0, ridge, 1, anchor.columns());
        }
        squares = ridge.clone();
        inverseDiagonal = new double[plan.order()];
        Arrays.fill(inverseDiagonal, Double.POSITIVE_INFINITY);
        try {
            sums = basis == null ? GramSums.of(device, plan) : GramSums.inBasis(device, plan, basis.triangle());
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

    int blocks() {
        return blocks;
    }

    boolean isEmpty() {
        return count == 0;
    }

    boolean canAbsorb(GramRun other) {
        return basis == null && other.basis == null && Arrays.equals(anchor.values(), other.anchor.values());
    }

    /** The sum of two safe Gram matrices is safe. No block may follow. */
    void absorb(GramRun other) {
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
        GramFactor found = factor != null ? factor : factorise(false, squares);
        if (basis == null) {
            return found.moments(count, weight, anchor);
        }
        Batch b = device.share(basis.triangle());
        Dense offset = device.share(found.offset()).dot(b).download().get(0);
        return new Moments(
                count,
                weight,
                anchor,
                offset,
                device.share(found.factor()).asUpper().dot(b).download().get(0));
    }

    @Override
    public void close() {
        device.close();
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
        double[] added = new double[constants.length];
        Arrays.setAll(added, j -> constants[j] + ridge[j]);
        GramFactor found = GramFactor.of(device, () -> gram(withTrial, added), plan.dx(), plan.whole())
                .get(0);
        for (int j = 1; j < constants.length; j++) {
            if (constants[j] > 0) {
                found.factor().set(j - 1, j - 1, 0);
                found.inverseDiagonal().set(j, 0, Double.POSITIVE_INFINITY);
            }
        }
        return found;
    }

    private Batch gram(boolean withTrial, double[] added) {
        Batch gram = sums.total(withTrial);
        for (Dense other : sumsOfOthers) {
            device.scoped(() -> gram.assign(gram.plus(device.share(other))));
        }
        return Arrays.stream(added).sum() == 0
                ? gram
                : gram.plus(device.identity(added.length).times(device.share(Blocks.row(added))));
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
