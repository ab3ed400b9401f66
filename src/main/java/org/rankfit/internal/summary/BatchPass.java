package org.rankfit.internal.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/** Summarises small data sets of one shape side by side, by Cholesky. It keeps its host memory from call to call. */
final class BatchPass {
    private final boolean whole;
    private List<Dense> shifted = List.of();

    /** @param whole see {@link GramFactor#of} */
    BatchPass(boolean whole) {
        this.whole = whole;
    }

    /** Returns null for each set that must go by QR. */
    List<@Nullable Moments> run(Workspace device, List<Rows> sets) {
        int dx = sets.get(0).regressors().columns();
        makeRoom(
                sets.size(),
                sets.stream().mapToInt(Rows::count).max().orElseThrow(),
                1 + sets.get(0).width());
        List<Dense> anchors = new ArrayList<>();
        for (int i = 0; i < sets.size(); i++) {
            anchors.add(Centring.anchor(List.of(sets.get(i).asChunk())));
            shift(sets.get(i), anchors.get(i).values(), shifted.get(i).values());
        }
        List<@Nullable Moments> found = new ArrayList<>();
        device.scoped(() -> {
            Batch gram = device.keeping(() -> gram(device.upload(shifted), 1 + dx));
            List<Dense> squares = gram.diagonal().download();
            for (GramFactor factor : GramFactor.of(device, () -> gram, dx, whole)) {
                int i = found.size();
                int count = sets.get(i).count();
                found.add(isSafe(squares.get(i), factor) ? factor.moments(count, count, anchors.get(i)) : null);
            }
        });
        return found;
    }

    /** With many targets, their own block is most of the work. */
    private Batch gram(Batch z, int lead) {
        int targets = z.columns() - lead;
        if (whole || targets <= 2 * lead) {
            return z.gram();
        }
        Batch gram = z.workspace().identity(z.columns()).times(z.reduceColumns(Reduction.SUM_OF_SQUARES));
        gram.assign(0, 0, z.block(0, 0, z.rows(), lead).transposeDot(z));
        return gram;
    }

    private static boolean isSafe(Dense squares, GramFactor factor) {
        for (int j = 0; j < squares.rows(); j++) {
            if (!GramFactor.isSafe(squares.get(j, 0), factor.inverseDiagonal().get(j, 0))) {
                return false;
            }
        }
        return true;
    }

    /** Writes the rows [1 | row − anchor], and zeros after them. */
    private static void shift(Rows rows, double[] anchor, double[] out) {
        double[] x = rows.regressors().values();
        double[] y = rows.targets().values();
        int dx = rows.regressors().columns();
        int dy = rows.targets().columns();
        int at = 0;
        for (int i = 0; i < rows.count(); i++) {
            out[at++] = 1;
            for (int j = 0; j < dx; j++) {
                out[at++] = x[i * dx + j] - anchor[j];
            }
            for (int j = 0; j < dy; j++) {
                out[at++] = y[i * dy + j] - anchor[dx + j];
            }
        }
        Arrays.fill(out, at, out.length, 0);
    }

    private void makeRoom(int items, int rows, int columns) {
        if (shifted.size() != items
                || shifted.get(0).rows() != rows
                || shifted.get(0).columns() != columns) {
            shifted =
                    Stream.generate(() -> new Dense(rows, columns)).limit(items).toList();
        }
    }
}
