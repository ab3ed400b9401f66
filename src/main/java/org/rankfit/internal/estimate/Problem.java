package org.rankfit.internal.estimate;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/**
 * A batch of least-squares problems min ‖W − R B‖, with the factorisations that estimators share.
 *
 * <p>X = QR has full column rank q, W = QᵀY is q × dy, and B stands for Aᵀ. Every estimator commutes with rotations of
 * the features, so a caller with a singular X passes its coordinates in an orthonormal basis of its row space, and maps
 * the estimate back with that basis. That gives the minimum norm, and q in place of dx.
 *
 * <p>Each part is computed on first use, in the scope that is open then: ask for it before entering an inner one.
 */
public final class Problem {
    private static final double ROUNDING = 32 * Math.ulp(1.0);

    private final Batch r;
    private final Conditions conditions;
    private final int targets;
    private @Nullable Batch projected;
    private @Nullable Batch leastSquares;
    private @Nullable Batch inverse;
    private @Nullable Batch inverseNorm;
    private @Nullable Batch sigma;
    private @Nullable Batch inputRounding;
    private @Nullable Batch rounding;
    private @Nullable Spectrum coefficientSpectrum;
    private @Nullable Spectrum fittedSpectrum;
    private @Nullable Estimate nuclear;

    private Problem(Batch r, int targets, Conditions conditions) {
        this.r = r.asUpper();
        this.targets = targets;
        this.conditions = conditions;
    }

    public static Problem of(Batch r, Batch projected, Conditions conditions) {
        Problem problem = new Problem(r, projected.columns(), conditions);
        problem.projected = projected;
        return problem;
    }

    /** For a simulation, which gets Āᵀ = R⁻¹W more cheaply than W. */
    public static Problem ofLeastSquares(Batch r, Batch leastSquares, Conditions conditions) {
        Problem problem = new Problem(r, leastSquares.columns(), conditions);
        problem.leastSquares = leastSquares;
        return problem;
    }

    /** Adds the rounding error that W has from what was projected out of the data, such as a large mean; 1 × 1. */
    public void allowForRounding(Batch level) {
        inputRounding = level;
        rounding = null;
    }

    public Workspace workspace() {
        return r.workspace();
    }

    public Conditions conditions() {
        return conditions;
    }

    /** q. */
    public int features() {
        return r.rows();
    }

    /** dy. */
    public int targets() {
        return targets;
    }

    public Batch r() {
        return r;
    }

    /** W = QᵀY. */
    public Batch projected() {
        if (projected == null) {
            projected = r.dot(Objects.requireNonNull(leastSquares));
        }
        return projected;
    }

    /** Āᵀ, q × dy. */
    public Batch leastSquares() {
        if (leastSquares == null) {
            leastSquares = Decompositions.solve(r, Objects.requireNonNull(projected));
        }
        return leastSquares;
    }

    /** R⁻¹. */
    public Batch inverse() {
        if (inverse == null) {
            inverse = Decompositions.invert(r);
        }
        return inverse;
    }

    /** 1/s_min(X), as ‖R⁻¹‖₂: a largest singular value is accurate however X is scaled, and a smallest is not. */
    public Batch inverseNorm() {
        if (inverseNorm == null) {
            inverseNorm = Decompositions.spectralNorm(inverse());
        }
        return inverseNorm;
    }

    public boolean hasSigma() {
        return conditions.knownSigma() != null || conditions.residualScatter() != null;
    }

    /** The known σ, or else √(RSS / (dy ν)). */
    public Batch sigma() {
        if (sigma == null) {
            sigma = conditions.knownSigma() != null ? conditions.knownSigma() : estimatedSigma();
        }
        return sigma;
    }

    private Batch estimatedSigma() {
        Batch scatter = conditions.residualScatter();
        if (scatter == null) {
            throw new IllegalArgumentException(
                    "sigma cannot be estimated, as least squares leaves no residual: give it with `withSigma`");
        }
        return scatter.diagonal()
                .sum()
                .max(0)
                .over(conditions.degrees().times(targets))
                .sqrt();
    }

    /** Singular values of W up to this are rounding error. It grows with the terms ‖x_j‖ B_j that add up to Y. */
    public Batch roundingLevel() {
        if (rounding == null) {
            Batch rowSquares = leastSquares().reduceRows(Reduction.SUM_OF_SQUARES);
            Batch terms =
                    r.reduceColumns(Reduction.SUM_OF_SQUARES).dot(rowSquares).sqrt();
            Batch level = terms.times(ROUNDING * Math.sqrt(features()));
            rounding = inputRounding == null ? level : level.plus(inputRounding);
        }
        return rounding;
    }

    /** Singular values of Ā up to this are rounding error. */
    public Batch coefficientRoundingLevel() {
        return roundingLevel().times(inverseNorm());
    }

    /** The singular values of Ā, with vectors on the side of the targets. */
    public Spectrum coefficientSpectrum() {
        if (coefficientSpectrum == null) {
            coefficientSpectrum = Spectrum.of(leastSquares());
        }
        return coefficientSpectrum;
    }

    /** The singular values and right vectors of the fitted values X Āᵀ, which are those of W. */
    public Spectrum fittedSpectrum() {
        if (fittedSpectrum == null) {
            fittedSpectrum = Spectrum.of(projected());
        }
        return fittedSpectrum;
    }

    /** The nuclear estimate at the paper's penalty. */
    Estimate nuclear() {
        if (nuclear == null) {
            nuclear = Nuclear.estimate(this, Nuclear.defaultPenalty(this));
        }
        return nuclear;
    }
}
