package org.rankfit.internal.estimate;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Spectrum;
import org.rankfit.internal.seam.Workspace;

/**
 * A batch of least-squares problems min ‖W − R B‖, with the factorisations that estimators share.
 *
 * <p>X = QR has full column rank q, W = QᵀY is q × dy, and B stands for Aᵀ. A caller with a singular X passes its
 * coordinates in an orthonormal basis of its row space, and maps the estimate back with that basis. That gives the
 * minimum norm, and q in place of dx.
 *
 * <p>Each part is computed on first use, and lasts as long as the scope in which the problem was made.
 */
public final class Problem {
    /** Features whose norms differ by a smaller factor are as good as standardised. */
    public static final double UNLIKE_NORMS = 2;

    private static final double ROUNDING = 32 * Math.ulp(1.0);

    private static final Part<Batch> PROJECTED = Part.matrix(problem -> problem.r.dot(problem.leastSquares()));
    private static final Part<Batch> LEAST_SQUARES =
            Part.matrix(problem -> Decompositions.solve(problem.r, problem.projected()));
    private static final Part<Batch> INVERSE = Part.matrix(problem -> Decompositions.invert(problem.r));
    private static final Part<Batch> INVERSE_NORM = Part.matrix(problem -> {
        Batch known = Metrics.knownInverseNorm(problem);
        return known != null ? known : Decompositions.spectralNorm(problem.inverse());
    });
    private static final Part<Bracket> BRACKET = new Part<>(Bracket.class, problem -> {
        Batch both = Decompositions.inverseNormBounds(problem.r);
        return new Bracket(both == null ? null : new Bounds(both.block(0, 0, 1, 1), both.block(0, 1, 1, 1)));
    });
    private static final Part<Batch> ESTIMATED_SIGMA = Part.matrix(Problem::estimatedSigma);
    private static final Part<Batch> ARITHMETIC_ROUNDING = Part.matrix(Problem::arithmeticRounding);
    private static final Part<Batch> FITTED_RANK =
            Part.matrix(problem -> Truncations.count(problem.fittedSpectrum().valuesAbove(problem.roundingLevel())));
    private static final Part<Spectrum> COEFFICIENT_SPECTRUM =
            new Part<>(Spectrum.class, problem -> Spectrum.of(problem.leastSquares()));
    private static final Part<Spectrum> FITTED_SPECTRUM =
            new Part<>(Spectrum.class, problem -> Spectrum.of(problem.projected()));

    private final Batch r;
    private final Conditions conditions;

    private final Workspace.Shelf shelf;
    private final Map<Part<?>, Object> parts = new HashMap<>();
    private int targets;
    private boolean ownFeatures = true;
    private boolean trial;
    private PlantedSubspace.@Nullable Start start;
    private @Nullable Batch inputRounding;
    private @Nullable Part<Batch> standardisedFactor;
    private @Nullable Part<Batch> persistence;

    /** Each is 1 × 1. */
    record Bounds(Batch lower, Batch upper) {}

    private record Bracket(@Nullable Bounds bounds) {}

    /** Something that is derived from a problem once. An estimator may define its own, as a constant. */
    static final class Part<T> {
        private final Class<T> type;
        private final Function<Problem, T> derivation;

        Part(Class<T> type, Function<Problem, T> derivation) {
            this.type = type;
            this.derivation = derivation;
        }

        /** A part that keeps none of its temporaries. */
        static Part<Batch> matrix(Function<Problem, Batch> derivation) {
            return new Part<>(Batch.class, problem -> problem.workspace().keeping(() -> derivation.apply(problem)));
        }
    }

    private Problem(Batch r, Part<Batch> given, Batch value, Conditions conditions) {
        this.r = r.asUpper();
        this.conditions = conditions;
        targets = value.columns();
        shelf = r.workspace().shelf();
        parts.put(given, value);
    }

    public static Problem of(Batch r, Batch projected, Conditions conditions) {
        return new Problem(r, PROJECTED, projected, conditions);
    }

    /** For a simulated trial, which gets Āᵀ = R⁻¹W more cheaply than W, and reports no threshold. */
    public static Problem ofTrial(
            Batch r, Batch leastSquares, Conditions conditions, PlantedSubspace.@Nullable Start start) {
        Problem problem = new Problem(r, LEAST_SQUARES, leastSquares, conditions);
        problem.trial = true;
        problem.start = start;
        return problem;
    }

    /** Adds the rounding error that W has from what was projected out of the data, such as a large mean; 1 × 1. */
    public void allowForRounding(Batch level) {
        inputRounding = level;
    }

    /**
     * Says that the columns of W are coordinates in an orthonormal basis of a subspace of this many targets, outside
     * which the data are zero. The estimate then has those coordinates too.
     */
    public void embedIn(int allTargets) {
        targets = allTargets;
    }

    /** Says that X is singular, so that the columns of R are coordinates in its row space. */
    public void markSingular() {
        ownFeatures = false;
    }

    /** Whether the columns of R are the features themselves. */
    boolean hasOwnFeatures() {
        return ownFeatures;
    }

    /** Says how to find {@link #standardisedFactor}, should an estimator ask. */
    public void offerStandardised(Supplier<Batch> factor) {
        standardisedFactor = Part.matrix(unused -> factor.get());
    }

    /** Says how to find {@link #persistence}, should an estimator ask. */
    public void offerPersistence(Supplier<Batch> coefficients) {
        persistence = Part.matrix(unused -> coefficients.get());
    }

    /** G, q × q, with G Gᵀ = Qᵀ X D⁻² Xᵀ Q for the features' norms D. Null unless q &lt; dx and those norms differ. */
    public @Nullable Batch standardisedFactor() {
        return standardisedFactor == null ? null : get(standardisedFactor);
    }

    /** The coefficients of "the next state is the present one", q × dy. Null but for a system with rows to spare. */
    public @Nullable Batch persistence() {
        return persistence == null ? null : get(persistence);
    }

    boolean has(Part<?> part) {
        return parts.containsKey(part);
    }

    <T> T get(Part<T> part) {
        Object value = parts.get(part);
        if (value == null) {
            value = shelf.hold(() -> part.derivation.apply(this));
            parts.put(part, value);
        }
        return part.type.cast(value);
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

    /** dy, which may exceed the columns of W: see {@link #embedIn}. */
    public int targets() {
        return targets;
    }

    public Batch r() {
        return r;
    }

    /** W = QᵀY. */
    public Batch projected() {
        return get(PROJECTED);
    }

    /** Āᵀ, q × dy. */
    public Batch leastSquares() {
        return get(LEAST_SQUARES);
    }

    /** R⁻¹. */
    public Batch inverse() {
        return get(INVERSE);
    }

    /** 1/s_min(X), as ‖R⁻¹‖₂: a largest singular value is accurate however X is scaled, and a smallest is not. */
    public Batch inverseNorm() {
        return get(INVERSE_NORM);
    }

    /** Cheap bounds on {@link #inverseNorm}. Null if the backend has none, or the norm itself is known or will be. */
    @Nullable
    Bounds inverseNormBounds() {
        return trial && !parts.containsKey(INVERSE_NORM) ? get(BRACKET).bounds : null;
    }

    /** Whether only the estimate and its rank are wanted. */
    boolean isTrial() {
        return trial;
    }

    PlantedSubspace.@Nullable Start start() {
        return start;
    }

    public boolean hasSigma() {
        return conditions.knownSigma() != null || conditions.residualScatter() != null;
    }

    /** The known σ, or else √(RSS / (dy ν)). */
    public Batch sigma() {
        return conditions.knownSigma() != null ? conditions.knownSigma() : get(ESTIMATED_SIGMA);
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

    /** Singular values of W up to this are rounding error. */
    public Batch roundingLevel() {
        Batch level = get(ARITHMETIC_ROUNDING);
        return inputRounding == null ? level : level.plus(inputRounding);
    }

    /** It grows with the terms ‖x_j‖ B_j that add up to Y. */
    private Batch arithmeticRounding() {
        Batch rowSquares = leastSquares().reduceRows(Reduction.SUM_OF_SQUARES);
        Batch terms = r.reduceColumns(Reduction.SUM_OF_SQUARES).dot(rowSquares).sqrt();
        return terms.times(ROUNDING * Math.sqrt(features()));
    }

    /** Singular values of Ā up to this are rounding error. */
    public Batch coefficientRoundingLevel() {
        return roundingLevel().times(inverseNorm());
    }

    /** The singular values of Ā, with vectors on the side of the targets. */
    public Spectrum coefficientSpectrum() {
        return get(COEFFICIENT_SPECTRUM);
    }

    /** The singular values and right vectors of the fitted values X Āᵀ, which are those of W. */
    public Spectrum fittedSpectrum() {
        return get(FITTED_SPECTRUM);
    }

    /** The rank of Ā, found as that of W, which does not depend on the units of the features. */
    public Batch fittedRank() {
        return get(FITTED_RANK);
    }
}
