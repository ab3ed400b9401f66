package org.rankfit.internal.simulate;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.estimate.SafeCholesky;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Distribution;
import org.rankfit.internal.seam.ProductSums;
import org.rankfit.internal.seam.ProductSums.Part;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Workspace;

/** Draws the summary of a trial's {@link RowSampler}, G and E. Y is never formed, so that no σ is small enough to cancel. */
final class SummarySampler {
    /** A column that lies this close to the span of the others, relative to its norm, is dependent on them. */
    static final double DEPENDENT = 1e-13;

    /**
     * G = Q · factor, where Q has q orthonormal columns.
     *
     * @param factor upper triangular if it is square; null for a fixed design, whose G is Q
     * @param noise QᵀE
     * @param scatter that of the rest of E; null if nothing needs it or there is no rest
     */
    record Sample(
            @Nullable Batch factor, Batch noise, @Nullable Batch scatter) {}

    private final Workspace workspace;
    private final Cell cell;
    private final Streams streams;
    private final RowSampler rows;
    private final int width;
    private final int rank;
    private final boolean needsScatter;
    private final boolean testsRank;
    private final boolean anyBasis;

    /** The rank test needs the scatter even if σ is known, and the targets in their own basis. */
    SummarySampler(Workspace workspace, Setup setup, List<Method> methods) {
        testsRank = TestedRank.isAmong(methods);
        anyBasis = !testsRank && methods.stream().allMatch(Method::commutesWithRotations);
        this.workspace = workspace;
        cell = setup.cell();
        streams = Streams.of(cell);
        rows = new RowSampler(workspace, setup);
        width = rows.width();
        rank = cell.featureRank();
        needsScatter = (testsRank || !cell.knownSigma()) && cell.degrees() > 0;
    }

    /** Whether {@link #draw} may give NaN for a trial that {@link #drawByQr} can do. */
    boolean usesCholesky() {
        return cell.drawsRows() && !cell.hasFixedDesign() && rank == width;
    }

    /**
     * Whether {@link #draw} leaves a system's summary in the basis of {@link Dynamics}. With a known σ every estimator
     * commutes with that rotation, so its error is the same there.
     */
    boolean staysInEigenbasis() {
        return rows.basis() != null && anyBasis && cell.knownSigma() && usesCholesky();
    }

    Sample draw(Batch trials) {
        if (!cell.drawsRows()) {
            return direct(trials);
        }
        return rank < width ? fewRows(trials) : fromProducts(trials);
    }

    /** Bartlett's decomposition: for Gaussian rows and noise the three parts are independent, with known laws. */
    private Sample direct(Batch trials) {
        return new Sample(
                cell.hasFixedDesign() ? null : workspace.bartlett(streams.triangle(), trials, cell.n(), width),
                rows.coloured(
                        workspace.draw(Distribution.NORMAL, streams.projectedNoise(), trials, 0, rank, cell.dy())),
                needsScatter
                        ? rows.coloured(workspace.bartlett(streams.residual(), trials, cell.degrees(), cell.dy()))
                                .gram()
                        : null);
    }

    private Sample fromProducts(Batch trials) {
        Function<Part, Batch> sums = sums(trials);
        Function<Part, Batch> total = staysInEigenbasis() ? sums : sums.andThen(rows::fromBasis);
        Batch factor = cell.hasFixedDesign() ? null : SafeCholesky.factor(total.apply(Part.XX));
        Batch cross = total.apply(Part.XY);
        Batch projected = factor == null ? cross : Decompositions.solveTransposed(factor, cross);
        return new Sample(factor, projected, needsScatter ? total.apply(Part.YY).minus(projected.gram()) : null);
    }

    private Function<Part, Batch> sums(Batch trials) {
        Dynamics.Products lagged = rows.lagProducts(trials, needsScatter);
        if (lagged != null) {
            return part -> switch (part) {
                case XX -> lagged.states();
                case XY -> lagged.cross();
                case YY -> Objects.requireNonNull(lagged.noise());
            };
        }
        ProductSums sums = ProductSums.of(workspace, width, cell.dy(), !cell.hasFixedDesign(), needsScatter);
        rows.forEachChunkInBasis(trials, sums::add);
        return sums::total;
    }

    /** The same rows as {@link #draw}, through the QR of [G E]. A trial whose G is singular gets NaN. */
    Sample drawByQr(Batch trials) {
        int dy = cell.dy();
        Batch joint = workspace.filled(width + dy, width + dy, 0);
        rows.forEachChunk(
                trials,
                (features, noise) -> joint.assign(Decompositions.triangularize(joint.onTopOf(features.beside(noise)))));
        Batch factor = joint.block(0, 0, width, width);
        Batch independence = factor.diagonal()
                .square()
                .over(factor.reduceColumns(Reduction.SUM_OF_SQUARES).transpose())
                .reduce(Reduction.MIN);
        return new Sample(
                factor.failUnless(independence.above(DEPENDENT * DEPENDENT)),
                joint.block(0, width, width, dy),
                needsScatter ? joint.block(width, width, dy, dy).gram() : null);
    }

    /** Fewer rows than columns are one chunk and their own summary. The row of a system's zero state is the residual. */
    private Sample fewRows(Batch trials) {
        int zeroRows = (int) cell.degrees();
        Batch factor = workspace.filled(rank, width, 0);
        Batch allNoise = workspace.filled(zeroRows + rank, cell.dy(), 0);
        rows.forEachChunk(trials, (features, noise) -> {
            factor.assign(features.block(zeroRows, 0, rank, width));
            allNoise.assign(noise);
        });
        return new Sample(
                factor,
                allNoise.block(zeroRows, 0, rank, cell.dy()),
                needsScatter ? allNoise.block(0, 0, zeroRows, cell.dy()).gram() : null);
    }
}
