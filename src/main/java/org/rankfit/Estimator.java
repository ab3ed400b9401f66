package org.rankfit;

import java.io.Serializable;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.estimate.Catalogue;
import org.rankfit.internal.estimate.Method;
import org.rankfit.internal.estimate.Recipe;

/**
 * A way to estimate the dy × dx matrix A in y = A x + noise. Immutable, and safe to share between threads.
 *
 * <p>Below, Ā is least squares with the minimum norm, q the rank of X, s_min its least non-zero singular value, σ the
 * noise level and L = log(1/δ). Singular values at rounding level never count towards a rank.
 *
 * @see <a href="https://arxiv.org/abs/2510.08117">Zheng, Jedra and Proutiere, Near-optimal Rank Adaptive Inference of
 *     High Dimensional Matrices</a>
 *
 * <p>Its serialised form is for transport between JVMs with the same version of rankfit.
 */
public final class Estimator implements Serializable {
    private static final long serialVersionUID = 1;

    /** The method and its parameters. */
    private final Recipe recipe;

    Estimator(Recipe recipe) {
        this.recipe = recipe;
    }

    /**
     * {@return {@code shrinkage}, the most accurate in general} It shrinks each direction by empirical Bayes, and has
     * nothing to tune. It has no guarantee, and its rank may exceed the true one.
     */
    public static Estimator shrinkage() {
        return of(Catalogue.SHRINKAGE);
    }

    /**
     * {@return {@code tlse}, which is Ā without its singular values ≤ ξ} ξ = 2σ(√q + √dy + √L)/s_min for a regression,
     * and 2σ√(q + L)/s_min for a system. In a regression, it keeps no false direction with probability 1 − δ.
     */
    public static Estimator thresholded() {
        return of(Catalogue.TLSE);
    }

    /**
     * {@return {@code tlse-sharp}, which is {@link #thresholded()} with a lower threshold} ξ = σ(√tr (XᵀX)⁺ + (√dy +
     * √(2L))/s_min). In a regression with Gaussian noise it too keeps no false direction; for a system it is a
     * heuristic.
     */
    public static Estimator sharpThresholded() {
        return of(Catalogue.TLSE_SHARP);
    }

    /** {@return {@code lse}, which is Ā = YᵀX (XᵀX)⁺} */
    public static Estimator leastSquares() {
        return of(Catalogue.LSE);
    }

    /**
     * Returns {@code rlse}, the best approximation of Ā with a given rank.
     *
     * @param rank from 0 to min(dx, dy)
     * @return the estimator
     * @throws IllegalArgumentException if the rank is negative
     */
    public static Estimator rankConstrained(int rank) {
        return new Estimator(new Recipe(Catalogue.RLSE, rank, null));
    }

    /**
     * Returns {@code rrr}, classical reduced-rank regression: the A of a given rank with the least squared residuals.
     *
     * @param rank from 0 to min(dx, dy)
     * @return the estimator
     * @throws IllegalArgumentException if the rank is negative
     */
    public static Estimator reducedRank(int rank) {
        return new Estimator(new Recipe(Catalogue.RRR, rank, null));
    }

    /**
     * {@return {@code rsc}, which is {@link #reducedRank} with a chosen rank} It counts the squared singular values of X
     * Āᵀ above the penalty μ, by default 2σ²(dy + q).
     */
    public static Estimator rankSelection() {
        return of(Catalogue.RSC);
    }

    /**
     * {@return {@code nuclear}, which minimises ‖Y − X Aᵀ‖²_F/(2n) + μ‖A‖_nuclear} By default, μ = 10σ√λmax(XᵀX/n)
     * (√((q + dy)/n) + √(log(1/(2δ))/(2n))). A fit warns if the solver does not converge.
     */
    public static Estimator nuclear() {
        return of(Catalogue.NUCLEAR);
    }

    /** {@return {@code tnuclear}, which is {@link #nuclear()} without its singular values ≤ 2μn/s_min²} */
    public static Estimator thresholdedNuclear() {
        return of(Catalogue.TNUCLEAR);
    }

    /**
     * {@return {@code ridge}, which minimises ‖Y − X Aᵀ‖²_F + μ‖A‖²_F} The penalty μ is in the squared units of the
     * features. It is chosen from the data unless {@link #withPenalty} gives it.
     */
    public static Estimator ridge() {
        return of(Catalogue.RIDGE);
    }

    /**
     * Returns {@code pls}, partial least squares for several targets (PLS2), as NIPALS gives it.
     *
     * @param components from 0 to dx; they may be more than the targets
     * @return the estimator, whose {@link #rank()} is the number of components
     * @throws IllegalArgumentException if the number is negative
     */
    public static Estimator partialLeastSquares(int components) {
        return new Estimator(new Recipe(Catalogue.PLS, components, null));
    }

    /**
     * Finds an estimator that needs no rank by its name.
     *
     * @param name one of {@link #names()}
     * @return the estimator
     * @throws IllegalArgumentException if there is no such estimator, or it needs a rank
     */
    public static Estimator named(String name) {
        return of(Catalogue.named(name));
    }

    /**
     * Finds an estimator that takes a rank by its name.
     *
     * @param name {@code rlse}, {@code rrr}, {@code pls}, or {@code shrinkage}, which keeps at most so many directions
     * @param rank from 0 to min(dx, dy), or to dx for {@code pls}
     * @return the estimator
     * @throws IllegalArgumentException if there is no such estimator, it takes no rank, or the rank is negative
     */
    public static Estimator named(String name, int rank) {
        return new Estimator(new Recipe(Catalogue.named(name), rank, null));
    }

    /**
     * Finds an estimator that takes its rank from the {@linkplain Fit#signalRank() rank test}. The {@link
     * Fit#estimator()} of its fit has the rank that was found.
     *
     * @param name {@code rlse}, {@code rrr} or {@code shrinkage}
     * @return the estimator
     * @throws IllegalArgumentException if there is no such estimator, or it takes no such rank
     */
    public static Estimator autoRanked(String name) {
        return new Estimator(Recipe.auto(Catalogue.named(name)));
    }

    /** {@return every estimator's name, as commands and files spell it} */
    public static List<String> names() {
        return Catalogue.labels();
    }

    /**
     * Replaces the default penalty of {@code ridge}, {@code rsc}, {@code nuclear} or {@code tnuclear}, which then needs no σ.
     *
     * @param penalty μ, finite and at least 0
     * @return a changed copy
     * @throws IllegalArgumentException if this estimator takes no penalty, or the value is out of range
     */
    public Estimator withPenalty(double penalty) {
        return new Estimator(recipe.withPenalty(penalty));
    }

    /** {@return the name in commands and files, such as {@code tlse}} */
    public String name() {
        return recipe.method().label();
    }

    /** {@return the rank that was given, if this estimator takes one} */
    public OptionalInt rank() {
        return Optionals.ofInt(recipe.rank());
    }

    /** {@return the penalty that was given, if any} */
    public OptionalDouble penalty() {
        return Optionals.ofDouble(recipe.penalty());
    }

    Recipe recipe() {
        return recipe;
    }

    private static Estimator of(Method method) {
        return new Estimator(Recipe.of(method));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Estimator that && recipe.equals(that.recipe);
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    /** {@return the name, with the rank or penalty that was given} */
    @Override
    public String toString() {
        return name()
                + (recipe.autoRank() ? " (rank auto)" : "")
                + (recipe.rank() == null ? "" : " (rank " + recipe.rank() + ")")
                + (recipe.penalty() == null ? "" : " (penalty " + recipe.penalty() + ")");
    }
}
