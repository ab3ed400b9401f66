package org.rankfit.internal.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.seam.Shortcuts.Eigenpairs;
import org.rankfit.internal.seam.Workspace;

/** The eigenvalues of any real square matrix, a row [re, im] each, by descending modulus. */
public final class Eigenvalues {
    /** Up to here pure Java takes a few milliseconds, and gives the same bits after every backend. */
    private static final int GREATEST_SMALL = 64;

    private Eigenvalues() {}

    /** On this engine if it has the operation, which a GPU has not, and otherwise on the host. */
    public static Dense of(Engine engine, Dense square) {
        if (square.rows() > GREATEST_SMALL) {
            try (Workspace workspace = Workspace.open(engine, 1, square.rows())) {
                Eigenpairs pairs = Decompositions.eigenpairs(workspace, square, false);
                if (pairs != null) {
                    return sorted(pairs.values());
                }
            }
        }
        return of(HostBackend.after(engine.name()), square);
    }

    public static Dense of(HostBackend host, Dense square) {
        Eigenpairs pairs = natively(host, square, false);
        return sorted(pairs != null ? pairs.values() : new Balanced(square).eigenvalues());
    }

    /** Null where pure Java must do it, or may as well. */
    static @Nullable Eigenpairs natively(HostBackend host, Dense square, boolean vectors) {
        if (square.rows() <= GREATEST_SMALL) {
            return null;
        }
        return host.run(
                        25 * Math.pow(square.rows(), 3),
                        workspace -> Optional.ofNullable(Decompositions.eigenpairs(workspace, square, vectors)))
                .orElse(null);
    }

    private static Dense sorted(Dense values) {
        double[][] rows = values.toArray();
        Arrays.sort(
                rows,
                Comparator.<double[]>comparingDouble(value -> -Math.hypot(value[0], value[1]))
                        .thenComparingDouble(value -> -value[0])
                        .thenComparingDouble(value -> -value[1]));
        return rows.length == 0 ? values : Dense.of(rows);
    }
}
