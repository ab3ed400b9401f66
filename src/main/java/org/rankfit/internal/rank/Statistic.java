package org.rankfit.internal.rank;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/**
 * The squared singular values of F^½ Z for one weighting of the rows and the targets. Value k is the largest once k
 * directions are projected out, so one factorisation serves every step. Nothing is computed before it is asked for.
 */
final class Statistic {
    /**
     * A direction also leaves the targets if it is this many times as strong as the one under test. A weaker one would
     * take correlated noise with it, and the noise would then look smaller than it is.
     */
    private static final double DOMINANT = 20;

    /** The filter F on the q rows that span the features, which is diagonal in the given basis. Null for the identity. */
    record Filter(Batch basis, Weights weights) {}

    /**
     * Weighted targets.
     *
     * @param explained their first q rows
     * @param gram ZᵀZ; null if it is the identity
     * @param odds whether the residual alone was whitened, so that a canonical correlation θ comes as θ / (1 − θ)
     */
    record Side(Batch explained, @Nullable Batch gram, boolean odds) {
        Side(Batch explained, @Nullable Batch gram) {
            this(explained, gram, false);
        }
    }

    private final long dimension;
    private final int steps;
    private final @Nullable Filter filter;
    private final Supplier<Side> source;
    private @Nullable Factored factored;

    /** @param filtered F^½ Z in the filter's basis */
    private record Factored(Side side, Batch rotated, Batch filtered, Spectrum spectrum, Weights weights) {
        double[] values() {
            return weights.values();
        }
    }

    Statistic(long dimension, int steps, @Nullable Filter filter, Supplier<Side> source) {
        this.dimension = dimension;
        this.steps = steps;
        this.filter = filter;
        this.source = source;
    }

    /** Zero where there are no digits left. */
    double value(int step) {
        double[] values = factored().values();
        double value = step < values.length ? values[step] : 0;
        return factored().side.odds ? value / (1 + value) : value;
    }

    /** Whether the values are the squared canonical correlations, whose law needs no algebra. */
    boolean isCanonical() {
        return filter == null && factored().side.gram == null;
    }

    /** The law of value {@code found} if the rank is {@code found}. It is also an upper bound for all later steps. */
    NullLaw law(int found) {
        Factored parts = factored();
        Batch gram = parts.side.gram;
        Weights[] weights = {
            filter == null ? Weights.ones(parts.rotated.rows() - found) : filter.weights,
            Weights.ones(parts.rotated.columns() - found)
        };
        Workspace workspace = parts.rotated.workspace();
        if (!isCanonical()) {
            workspace.scoped(() -> {
                Batch left = leftVectors(found);
                Batch rows = filter == null ? left : orthonormal(left.times(roots(filter)));
                if (filter != null && found > 0) {
                    Batch diagonal =
                            workspace.identity(rows.rows()).times(roots(filter).square());
                    weights[0] = eigenvalues(without(diagonal, rows), rows.rows() - found);
                }
                if (gram != null) {
                    Batch rest = found == 0
                            ? gram
                            : gram.minus(rows.transposeDot(parts.rotated).gram());
                    int dominant = (int) Arrays.stream(parts.values(), 0, found)
                            .filter(value -> value > DOMINANT * value(found))
                            .count();
                    weights[1] = eigenvalues(
                            without(rest, rightVectors(left.block(0, 0, left.rows(), dominant))),
                            Math.min(dimension - found, gram.rows() - dominant));
                }
            });
        }
        return new NullLaw(weights[0], weights[1], dimension - found);
    }

    /** The first directions as orthonormal combinations of the weighted targets. */
    Batch directions(int count) {
        return rightVectors(leftVectors(count));
    }

    /** The least squared correlation with the features of any mixture of the first directions; 0 if it is unknown. */
    double leastCorrelation(int count) {
        Batch gram = factored().side.gram;
        if (filter != null || gram == null || value(count - 1) == 0) {
            return 0;
        }
        Batch scaled = directions(count).over(norms(count));
        return 1
                / Decompositions.spectralNorm(scaled.transposeDot(gram.dot(scaled)))
                        .downloadScalars()[0];
    }

    private Factored factored() {
        if (factored == null) {
            Side side = source.get();
            Batch rotated = filter == null ? side.explained : filter.basis.transposeDot(side.explained);
            Batch filtered = filter == null ? rotated : rotated.times(roots(filter));
            Spectrum spectrum =
                    Spectrum.ofSymmetric(isWide(filtered) ? filtered.dotTranspose(filtered) : filtered.gram());
            factored = new Factored(side, rotated, filtered, spectrum, eigenvalues(spectrum, filtered, steps));
        }
        return factored;
    }

    private Batch leftVectors(int count) {
        Factored parts = Objects.requireNonNull(factored);
        Workspace workspace = parts.filtered.workspace();
        if (count == 0) {
            return workspace.filled(parts.filtered.rows(), 0, 0);
        }
        Batch vectors = parts.spectrum.rightVectors(workspace.scalar(count));
        Batch first = vectors.block(0, 0, vectors.rows(), count);
        return isWide(parts.filtered) ? first : parts.filtered.dot(first).over(norms(count));
    }

    private Batch rightVectors(Batch left) {
        return factored().filtered.transposeDot(left).over(norms(left.columns()));
    }

    /** The first singular values, as a row. */
    private Batch norms(int count) {
        Factored parts = factored();
        return parts.filtered.workspace().share(parts.weights.roots(count).transpose());
    }

    private static boolean isWide(Batch matrix) {
        return matrix.rows() <= matrix.columns();
    }

    private static Batch roots(Filter filter) {
        return filter.basis.workspace().share(filter.weights.roots(filter.basis.columns()));
    }

    static Batch orthonormal(Batch columns) {
        return columns.columns() == 0 ? columns : Decompositions.svd(columns).u();
    }

    /** (I − U Uᵀ) S (I − U Uᵀ) = S − U Hᵀ − H Uᵀ with H = S U − U UᵀS U / 2, for orthonormal columns U. */
    private static Batch without(Batch symmetric, Batch u) {
        if (u.columns() == 0) {
            return symmetric;
        }
        Batch image = symmetric.dot(u);
        Batch half = image.minus(u.dot(u.transposeDot(image)).times(0.5));
        return symmetric.minus(u.beside(half).dotTranspose(half.beside(u)));
    }

    private static Weights eigenvalues(Batch symmetric, long most) {
        return eigenvalues(Spectrum.ofSymmetric(symmetric), symmetric, most);
    }

    private static Weights eigenvalues(Spectrum spectrum, Batch any, long most) {
        return Weights.of(
                spectrum.valuesAbove(any.workspace().scalar(0))
                        .download()
                        .get(0)
                        .values(),
                most);
    }
}
