package org.rankfit.theory;

import java.util.Locale;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rankfit.Matrix;
import org.rankfit.internal.base.Checks;

/**
 * How well a known A can be estimated from y = A x + noise: lower bounds for every estimator, and upper bounds for
 * three. Immutable, and safe to share between threads.
 *
 * <p>Errors are squared, ‖Â − A‖²_F; a target ε is not. L is log(1/δ), and tail(k) is the sum of the squared singular
 * values of A after the k-th. The means of eigenvalues are those of {@link Spectrum}. Minima run over k = 1, …, r. The
 * lower bounds take the noise to be Gaussian.
 *
 * <p>For a system, read σ²Γ_∞ for Σ. That is the covariance of its states, so no result depends on σ. The paper has
 * Γ_∞ there, which agrees at σ = 1.
 *
 * <p>Every method throws {@link IllegalArgumentException} for an argument outside its stated range.
 */
public final class Bounds {
    /** The estimators that have an upper bound. */
    public enum Method {
        /** Least squares truncated to rank r. */
        RLSE,
        /** Thresholded least squares. */
        TLSE,
        /** The thresholded nuclear-norm estimator, for regression only. */
        TNUCLEAR
    }

    /** The proofs for systems use λ_i(Σ̂) ≥ λ_i(σ²Γ_∞) / 8. */
    private static final double GRAMIAN_SLACK = 8;

    private final Setting setting;
    private final double rateConstant;
    private final double conditionConstant;

    private Bounds(Setting setting, double rateConstant, double conditionConstant) {
        this.setting = setting;
        this.rateConstant = rateConstant;
        this.conditionConstant = conditionConstant;
    }

    /**
     * Describes a regression with Σ = I. The defaults are σ = 1, δ = 0.05 and r = rank(A), or 1 for A = 0.
     *
     * @param a the true matrix, dy × dx
     * @return its bounds
     */
    public static Bounds regression(Matrix a) {
        return regression(a, Matrix.fromEjml(CommonOps_DDRM.identity(a.columns())));
    }

    /**
     * Describes a regression, with the defaults of {@link #regression(Matrix)}.
     *
     * @param a the true matrix, dy × dx
     * @param covariance Σ, the positive definite second moment of x, or XᵀX/n for a fixed design
     * @return its bounds
     */
    public static Bounds regression(Matrix a, Matrix covariance) {
        if (covariance.rows() != a.columns()) {
            throw new IllegalArgumentException("covariance must have " + a.columns()
                    + " rows to match the columns of A, but has " + covariance.rows());
        }
        return of(false, a, Spectrum.of(covariance));
    }

    /**
     * Describes the system x<sub>t+1</sub> = A x<sub>t</sub> + noise, with the defaults of {@link #regression(Matrix)}.
     *
     * @param a a square matrix with spectral radius below 1
     * @return its bounds
     */
    public static Bounds system(Matrix a) {
        return of(true, a, Spectrum.of(Gramians.infinite(a)));
    }

    private static Bounds of(boolean system, Matrix a, Spectrum spectrum) {
        SingularValues signal = new SingularValues("A", a.toEjml());
        int rank = Math.max(1, signal.rank());
        return new Bounds(new Setting(system, a.columns(), a.rows(), signal, spectrum, rank, 1, 0.05), 1, 1);
    }

    /**
     * Sets the noise level.
     *
     * @param sigma σ, at least 0; positive for a system, which noise alone moves
     * @return a changed copy
     */
    public Bounds withSigma(double sigma) {
        double checked = setting.system() ? Checks.positive("sigma", sigma) : Checks.nonNegative("sigma", sigma);
        return with(setting.rank(), checked, setting.delta());
    }

    /**
     * Sets the probability that a bound may fail.
     *
     * @param delta δ, between 0 and 1
     * @return a changed copy
     */
    public Bounds withDelta(double delta) {
        return with(setting.rank(), setting.sigma(), Checks.probability("delta", delta));
    }

    /**
     * Sets the known limit on the rank. The theorems assume rank(A) ≤ r.
     *
     * @param rank r, from 1 to min(dx, dy)
     * @return a changed copy
     */
    public Bounds withRank(int rank) {
        SingularValues.requireRank("rank", rank, 1, setting.signal().count());
        return with(rank, setting.sigma(), setting.delta());
    }

    /**
     * Sets the factor in {@link #rate}, which the paper leaves open.
     *
     * @param constant positive; 1 by default
     * @return a changed copy
     */
    public Bounds withRateConstant(double constant) {
        return new Bounds(setting, Checks.positive("constant", constant), conditionConstant);
    }

    /**
     * Sets c₀ in {@link #samplesCondition}, which the paper leaves open.
     *
     * @param constant positive; 1 by default
     * @return a changed copy
     */
    public Bounds withConditionConstant(double constant) {
        return new Bounds(setting, rateConstant, Checks.positive("constant", constant));
    }

    /**
     * Gives ErrReg, or ErrLti for a system: the cost of estimating k directions.
     *
     * @param k a rank, from 1 to min(dx, dy)
     * @param n the number of samples, at least 1
     * @return (σ²/n) max((k dx + L) / topMean(k), (k dy + L) / bottomMean(k))
     */
    public double estimationError(int k, long n) {
        SingularValues.requireRank("k", k, 1, setting.signal().count());
        return setting.risk(k) / samples(n);
    }

    /**
     * Gives k*, the rank that is worth estimating from n samples.
     *
     * @param n the number of samples, at least 1
     * @return the smallest k that minimises estimationError(k, n) + tail(k)
     */
    public int optimalRank(long n) {
        return setting.bestRank(k -> estimationError(k, n));
    }

    /**
     * Gives γ(n), or β(n) for a system: the order of the least error that any estimator can reach. The hypothesis is
     * rank(A) ≤ r ≤ min(dx, dy)/2.
     *
     * @param n the number of samples, at least 1
     * @return min (estimationError(k, n) + tail(k))
     */
    public Bound errorFloor(long n) {
        return setting.assumingLowRank(setting.leastTotal(k -> estimationError(k, n)));
    }

    /**
     * Gives the samples that any estimator needs for ‖Â − A‖_F ≤ ε with probability 1 − δ, on A and its neighbours. The
     * hypotheses are those of {@link #errorFloor}, and for a system ε ≤ 1 / (12 ‖Γ_∞‖³).
     *
     * @param epsilon ε, positive
     * @return the least n with errorFloor(n) ≤ 32 ε² / log 2, with 640 for 32 for a system
     */
    public Bound samplesLowerBound(double epsilon) {
        return setting.lowerBound(setting.samplesToReach(setting::risk, 4 * setting.lowerTarget(epsilon)), epsilon);
    }

    /**
     * As {@link #samplesLowerBound}, for estimators that always return rank r.
     *
     * @param epsilon ε, positive
     * @return the least n with estimationError(r, n) ≤ 8 ε² / log 2, with 160 for 8 for a system
     */
    public Bound rankConstrainedSamplesLowerBound(double epsilon) {
        double samples = Math.ceil(setting.risk(setting.rank()) / setting.lowerTarget(epsilon));
        return setting.lowerBound(samples > 1 ? samples : 1, epsilon);
    }

    /**
     * Bounds an estimator's error with probability 1 − δ, with the constants of the proofs.
     *
     * <p>Let w = σ²(√dx + √dy + √L)², or 8σ²(dx + L) for a system. {@code RLSE} gives 8 r w / (n harmonicMean(r)). The
     * others give 18 min (4 k ξ² + tail(k)), where ξ is the estimator's threshold; for {@code TLSE}, ξ² = 4 w / (n λ_min).
     * A system's result always lists a failed hypothesis: its lemma on ‖Ā − A‖₂ does not hold in simulation.
     *
     * @param method the estimator
     * @param n the number of samples, at least 1
     * @return the bound
     */
    public Bound upperBound(Method method, long n) {
        int r = setting.rank();
        double noise = (setting.system() ? GRAMIAN_SLACK : 1) * setting.noiseEnergy() / samples(n);
        double value =
                switch (setting.requireCovered(method)) {
                    case RLSE -> 8 * noise * r / setting.spectrum().harmonicMean(r);
                    case TLSE ->
                        DenoisingBounds.afterThreshold(
                                setting.signal(),
                                r,
                                2 * Math.sqrt(noise / setting.spectrum().smallest()));
                    case TNUCLEAR ->
                        DenoisingBounds.afterThreshold(setting.signal(), r, setting.nuclearThreshold(samples(n)));
                };
        Bound bound = setting.guarantee(method, value, n);
        return setting.system()
                ? assumingCondition(bound, n)
                        .assuming(
                                false,
                                "The proof needs the system threshold to be twice the"
                                        + " least-squares error in operator norm, and in simulation it is not.")
                : bound.assuming(method != Method.TNUCLEAR || setting.delta() <= 0.5, "The penalty needs delta <= 0.5.")
                        .noting(
                                "The covariance stands for the sample covariance, which is exact only for a fixed design.");
    }

    /**
     * Gives an estimator's error up to an open constant, as the paper's main theorems do. It shows how the error scales,
     * and with the default constant it is no guarantee.
     *
     * <p>Let w = σ²(max(dx, dy) + L) / n. {@code RLSE} gives r w / harmonicMean(r), and {@code TLSE} gives min (k w /
     * λ_min + tail(k)). {@code TNUCLEAR} gives the latter with σ²(dx + dy + L) λ_max / (n λ_min) for w.
     *
     * @param method the estimator
     * @param n the number of samples, at least 1
     * @return the rate, times the constant of {@link #withRateConstant}
     */
    public Bound rate(Method method, long n) {
        Spectrum spectrum = setting.spectrum();
        boolean nuclear = setting.requireCovered(method) == Method.TNUCLEAR;
        double width = nuclear ? setting.dx() + setting.dy() : Math.max(setting.dx(), setting.dy());
        double noise = setting.variance() * (width + setting.logInverseDelta()) / samples(n);
        double conditioning = nuclear ? spectrum.largest() / spectrum.smallest() : 1;
        double value = method == Method.RLSE
                ? setting.rank() * noise / spectrum.harmonicMean(setting.rank())
                : setting.leastTotal(k -> k * noise * conditioning / spectrum.smallest());
        Bound bound = setting.guarantee(method, rateConstant * value, n)
                .noting("The paper leaves the factor of this rate open; it is taken as " + rateConstant + ".");
        return nuclear ? bound : assumingCondition(bound, n);
    }

    /**
     * Gives the samples from which the proofs let Σ stand for the sample covariance.
     *
     * @return max(c₀, 1) (dx + L) ‖Γ_∞‖³ / λ_min(Γ_∞) for a system, and 288 (dx + log(2/δ)) for a regression, rounded up
     */
    public Bound samplesCondition() {
        double size = setting.dx() + setting.logInverseDelta();
        if (!setting.system()) {
            return new Bound(Math.ceil(288 * (size + Math.log(2))));
        }
        Spectrum gramian = setting.spectrum();
        return new Bound(Math.ceil(
                        Math.max(conditionConstant, 1) * size * Math.pow(gramian.largest(), 3) / gramian.smallest()))
                .noting("The paper leaves c0 in the sample-size condition open; it is taken as " + conditionConstant
                        + ".");
    }

    private Bounds with(int rank, double sigma, double delta) {
        Setting old = setting;
        return new Bounds(
                new Setting(old.system(), old.dx(), old.dy(), old.signal(), old.spectrum(), rank, sigma, delta),
                rateConstant,
                conditionConstant);
    }

    private Bound assumingCondition(Bound bound, long n) {
        Bound condition = samplesCondition();
        Bound checked = bound.assuming(
                (double) n >= condition.value(),
                "The proof needs at least " + String.format(Locale.ROOT, "%.0f", condition.value()) + " samples.");
        for (String note : condition.notes()) {
            checked = checked.noting(note);
        }
        return checked;
    }

    private static double samples(long n) {
        return (double) Checks.atLeast("n", n, 1);
    }
}
