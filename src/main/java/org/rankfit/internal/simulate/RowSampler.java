package org.rankfit.internal.simulate;

import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.LagSums;
import org.rankfit.internal.seam.Workspace;

/**
 * Draws the rows of a batch of trials in chunks, so that memory does not grow with n. The noise is that at σ = 1, and the
 * features are G in X = G C: standard normals, a fixed design's orthonormal basis, or a system's states at σ = 1.
 */
final class RowSampler {
    private final Workspace workspace;
    private final Cell cell;
    private final Streams streams;
    private final @Nullable Design design;
    private final @Nullable Dynamics dynamics;
    private final @Nullable Batch noiseFactor;

    RowSampler(Workspace workspace, Setup setup) {
        this.workspace = workspace;
        cell = setup.cell();
        streams = Streams.of(cell);
        design = setup.design();
        dynamics = cell.isSystem() ? new Dynamics(workspace, setup) : null;
        Dense factor = cell.noiseFactor();
        noiseFactor = factor == null ? null : workspace.share(factor);
    }

    /** Gives rows of white noise the cell's covariance. */
    Batch coloured(Batch noise) {
        return noiseFactor == null ? noise : noise.dot(noiseFactor);
    }

    /** The columns of G. */
    int width() {
        return design != null ? design.basis().columns() : cell.covariance().rank(cell.dx());
    }

    /** Hands over each chunk's features and noise, in a scope that ends with the call. */
    void forEachChunk(Batch trials, BiConsumer<Batch, Batch> consumer) {
        Batch basis = basis();
        forEachChunkInBasis(
                trials,
                basis == null ? consumer : (features, noise) -> consumer.accept(features.dot(basis), noise.dot(basis)));
    }

    /** Turns a product of two chunks of {@link #forEachChunkInBasis} into that of the rows themselves. */
    Batch fromBasis(Batch product) {
        Batch basis = basis();
        return basis == null
                ? product
                : workspace.keeping(() -> basis.transposeDot(product).dot(basis));
    }

    @Nullable
    Batch basis() {
        return dynamics == null ? null : dynamics.basis();
    }

    /** The same in the coordinates that {@link Dynamics} works in, which spares two products for each chunk. */
    void forEachChunkInBasis(Batch trials, BiConsumer<Batch, Batch> consumer) {
        Batch state = workspace.filled(1, cell.dx(), 0);
        forEachNoise(
                trials,
                cell.chunkRows(),
                (noise, first) -> consumer.accept(
                        dynamics != null ? dynamics.advance(state, noise) : features(trials, first, noise.rows()),
                        noise));
    }

    /** The products of {@link #forEachChunkInBasis} from a system's states alone, or null where that is no faster. */
    Dynamics.@Nullable Products lagProducts(Batch trials, boolean withNoise) {
        LagSums sums = dynamics == null ? null : dynamics.lagSums(cell.dx());
        if (dynamics == null || sums == null) {
            return null;
        }
        // The sums take four rows as one, so a longer chunk keeps their loops long.
        forEachNoise(trials, 2 * cell.chunkRows(), (noise, first) -> sums.add(noise));
        return dynamics.products(sums.totals(), withNoise);
    }

    private void forEachNoise(Batch trials, long chunkRows, ObjLongConsumer<Batch> consumer) {
        for (long row = 0; row < cell.n(); row += chunkRows) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the simulation was interrupted");
            }
            long first = row;
            int count = (int) Math.min(chunkRows, cell.n() - first);
            workspace.scoped(() -> consumer.accept(
                    coloured(cell.noise().draw(streams.noise(), trials, first, count, cell.dy())), first));
        }
    }

    private Batch features(Batch trials, long first, int count) {
        int width = width();
        return design != null
                ? workspace.share(design.basis().block((int) first, 0, count, width))
                : workspace.draw(Distribution.NORMAL, streams.features(), trials, first * width, count, width);
    }
}
