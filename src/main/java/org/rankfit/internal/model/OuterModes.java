package org.rankfit.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Shortcuts.Eigenpairs;

/** The eigenvectors of a real matrix whose eigenvalues lie on or outside a circle. */
public final class OuterModes {
    private OuterModes() {}

    /** Real rows that span them: one for a real eigenvalue, and two for a complex pair. */
    public static Dense of(HostBackend host, Dense square, double radius) {
        Eigenpairs pairs = Eigenvalues.natively(host, square, true);
        if (pairs != null) {
            return span(pairs.values(), radius, i -> Blocks.columns(pairs.vectors(), 2 * i, 2));
        }
        Dense values = Eigenvalues.of(host, square);
        InverseIteration iteration = new InverseIteration(square);
        return span(values, radius, i -> iteration.vector(values.get(i, 0), values.get(i, 1), i));
    }

    private static Dense span(Dense values, double radius, IntFunction<Dense> vectors) {
        List<Dense> rows = new ArrayList<>(List.of(new Dense(0, values.rows())));
        for (int i = 0; i < values.rows(); i++) {
            if (Math.hypot(values.get(i, 0), values.get(i, 1)) >= radius && values.get(i, 1) >= 0) {
                rows.add(vectors.apply(i).transpose().block(0, 0, values.get(i, 1) > 0 ? 2 : 1, values.rows()));
            }
        }
        return Blocks.stack(rows.toArray(Dense[]::new));
    }
}
