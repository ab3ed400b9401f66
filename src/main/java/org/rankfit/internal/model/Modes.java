package org.rankfit.internal.model;

import static org.rankfit.internal.model.InverseIteration.modulus;

import java.util.Arrays;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Shortcuts.Eigenpairs;

/** The shapes of a system's modes: the states' part of each eigenvector of its {@link Companion}. */
public final class Modes {
    private final HostBackend host;
    private final Companion companion;
    private final Dense eigenvalues;
    private final int states;

    /** Takes the companion's coordinates to the states; null if they are the states. */
    private final @Nullable Dense toStates;

    /** The companion's eigenvector for a row of the eigenvalues, as rows [re, im]. */
    private final IntFunction<Dense> vectors;

    private Modes(Model model) {
        host = model.host();
        StateSpaceForm hidden =
                model.part(HiddenStates.class).map(HiddenStates::form).orElse(null);
        if (hidden != null) {
            companion = new Companion(hidden.a(), 1, null);
            toStates = hidden.c();
        } else {
            companion = Companion.of(
                    host, model.terms().coefficients(), model.figures().rank());
            Factors factors = companion.factors();
            toStates = factors == null ? null : factors.left();
        }
        eigenvalues = model.eigenvalues();
        states = model.schema().dy();
        Eigenpairs pairs = Eigenvalues.natively(host, companion.matrix(), true);
        if (pairs != null) {
            int[] columns = nearest(pairs.values());
            vectors = index -> Blocks.columns(pairs.vectors(), 2 * columns[index], 2);
        } else if (count() > 0) {
            InverseIteration iteration = new InverseIteration(companion.matrix());
            vectors = index -> iteration.vector(eigenvalues.get(index, 0), eigenvalues.get(index, 1), index);
        } else {
            vectors = index -> new Dense(0, 2);
        }
    }

    public static Modes of(Model model) {
        return new Modes(model);
    }

    /** How many eigenvalues are not zero by construction. They come first. */
    public int count() {
        return companion.matrix().rows();
    }

    /** One shape, as rows [re, im], with norm 1 and a real, positive largest entry. */
    public Dense shape(int index) {
        return index < count() ? shapes(index, 1) : normalise(unseen(index));
    }

    /** Some of the first {@link #count} shapes side by side. */
    public Dense shapes(int first, int number) {
        int height = count() / companion.lags();
        Dense parts = new Dense(height, 2 * number);
        for (int j = 0; j < number; j++) {
            // The block for lag k is the shape times λ^(P − k), so only the last survives at λ = 0.
            boolean decays = modulus(eigenvalues.values(), first + j) < 1;
            Dense part = vectors.apply(first + j).block(decays ? count() - height : 0, 0, height, 2);
            Blocks.put(parts, 0, 2 * j, part);
        }
        normalise(parts);
        Dense left = toStates;
        if (left == null) {
            return parts;
        }
        Dense shapes = host.run(4.0 * states * height * number, workspace -> workspace
                .share(left)
                .dot(workspace.share(parts))
                .download()
                .get(0));
        return normalise(shapes);
    }

    /** For each of the model's eigenvalues, the closest of these that no earlier one has taken. */
    private int[] nearest(Dense candidates) {
        boolean[] taken = new boolean[count()];
        int[] chosen = new int[count()];
        for (int i = 0; i < chosen.length; i++) {
            double least = Double.POSITIVE_INFINITY;
            for (int j = 0; j < chosen.length; j++) {
                double distance = Math.abs(candidates.get(j, 0) - eigenvalues.get(i, 0))
                        + Math.abs(candidates.get(j, 1) - eigenvalues.get(i, 1));
                if (!taken[j] && distance < least) {
                    least = distance;
                    chosen[i] = j;
                }
            }
            taken[chosen[i]] = true;
        }
        return chosen;
    }

    /** A random state that A_P takes to zero. */
    private Dense unseen(int seed) {
        Dense right = Objects.requireNonNull(companion.factors()).right();
        Dense last = right.block(right.rows() - states, 0, states, right.columns());
        Dense start = new Dense(states, 2);
        Random random = new Random(seed);
        Arrays.setAll(start.values(), i -> i % 2 == 0 ? random.nextGaussian() : 0);
        return host.run(10.0 * states * last.columns() * last.columns(), workspace -> {
            Batch seen = Decompositions.svd(workspace.share(last)).u();
            Batch state = workspace.share(start);
            return state.minus(seen.dot(seen.transposeDot(state))).download().get(0);
        });
    }

    /** Scales and turns each pair of columns in place. One that is zero, which no state shows, stays so. */
    private static Dense normalise(Dense shapes) {
        int count = shapes.columns() / 2;
        double[] parts = Blocks.columnNorms(shapes);
        double[] norms = new double[count];
        Arrays.setAll(norms, j -> Math.max(Double.MIN_NORMAL, Math.hypot(parts[2 * j], parts[2 * j + 1])));
        double[] values = shapes.values();
        double[] most = new double[count];
        int[] largest = new int[count];
        for (int start = 0; start < values.length; start += 2 * count) {
            shrink(values, start, norms, most, largest);
        }
        double[] turns = new double[2 * count];
        for (int j = 0; j < count; j++) {
            turns[2 * j] = most[j] == 0 ? 1 : values[largest[j]] / Math.sqrt(most[j]);
            turns[2 * j + 1] = most[j] == 0 ? 0 : -values[largest[j] + 1] / Math.sqrt(most[j]);
        }
        for (int start = 0; start < values.length; start += 2 * count) {
            turn(values, start, turns);
        }
        for (int j = 0; j < count; j++) {
            if (most[j] > 0) {
                values[largest[j] + 1] = 0;
            }
        }
        return shapes;
    }

    /** Divides one row by the norms, and notes each column's largest squared modulus with its place. */
    private static void shrink(double[] values, int start, double[] norms, double[] most, int[] largest) {
        for (int j = 0; j < norms.length; j++) {
            int at = start + 2 * j;
            values[at] /= norms[j];
            values[at + 1] /= norms[j];
            double square = values[at] * values[at] + values[at + 1] * values[at + 1];
            if (square > most[j]) {
                most[j] = square;
                largest[j] = at;
            }
        }
    }

    /** Multiplies one row by complex numbers. */
    private static void turn(double[] values, int start, double[] turns) {
        for (int j = 0; j < turns.length; j += 2) {
            int at = start + j;
            double real = values[at] * turns[j] - values[at + 1] * turns[j + 1];
            values[at + 1] = values[at] * turns[j + 1] + values[at + 1] * turns[j];
            values[at] = real;
        }
    }
}
