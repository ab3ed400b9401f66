package org.rankfit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.model.FittedAxes;
import org.rankfit.internal.model.Loadings;

/**
 * The directions through which a fit's features act on its targets: A = L Wᵀ, where W holds the features' loadings and
 * L the targets', with a column for each of {@link Fit#rank()} directions. Immutable, and safe to share between threads.
 *
 * <p>They are the principal axes of the fitted values, with each target in its standard deviations. On the fitted rows
 * their scores are uncorrelated and have variance 1, and the direction whose fitted values vary most comes first. In
 * each, the largest of the {@link #standardizedTargetLoadings()} is positive.
 *
 * <p>That needs the data: see {@link Regression#withDirections}. For any other fit they are the singular vectors of A,
 * with W = V, L = U diag(s), a centre of zero, and standardized loadings equal to the plain ones.
 */
public final class Directions {
    private final Loadings loadings;

    Directions(Loadings loadings) {
        this.loadings = loadings;
    }

    /** {@return {@code direction1}, {@code direction2}, …, as tables name them} */
    public List<String> names() {
        return loadings.names();
    }

    /** {@return W, dx × rank: what one unit of a feature adds to each score} */
    public Matrix featureLoadings() {
        return new Matrix(loadings.features());
    }

    /** {@return L, dy × rank: what one unit of each score adds to a target} */
    public Matrix targetLoadings() {
        return new Matrix(loadings.targets());
    }

    /** {@return W for one standard deviation of each feature, so that features in different units can be compared} */
    public Matrix standardizedFeatureLoadings() {
        return new Matrix(loadings.standardisedFeatures());
    }

    /** {@return L in standard deviations of each target} */
    public Matrix standardizedTargetLoadings() {
        return new Matrix(loadings.standardisedTargets());
    }

    /** {@return the dx values of the features at which all scores are zero: their means, if an intercept was fitted} */
    public double[] centre() {
        return loadings.centre().row(0);
    }

    /**
     * {@return what each direction adds to the mean of {@link Fit#rSquared()}} It is empty if the directions are the
     * singular vectors of A.
     */
    public double[] explainedVariance() {
        FittedAxes axes = loadings.axes();
        return axes == null ? new double[0] : axes.shares().row(0);
    }

    /**
     * Gives the coordinates of rows in these directions, (x − {@link #centre()}) W.
     *
     * @param x a column for each of {@link Fit#features()}
     * @return a row of scores for each row
     * @throws IllegalArgumentException if the columns do not match, or a value is not finite
     */
    public Matrix scores(Matrix x) {
        Checks.columns("x", x.columns(), loadings.schema().dx());
        Checks.finite("x", x.dense());
        return new Matrix(loadings.scores(x.dense()));
    }

    /**
     * Writes the loadings atomically, as a table with the columns {@code name}, {@code role} and {@link #names()}, and a
     * row for each feature and then each target.
     *
     * @param path {@code .npy}, which keeps only the numbers, {@code .tsv}, or else CSV; a further {@code .gz} packs it
     * @throws IOException if writing fails; an old file is then left whole
     */
    public void save(Path path) throws IOException {
        loadings.write(path);
    }

    /** {@return the number of directions and the sizes} */
    @Override
    public String toString() {
        return names().size() + " directions of " + loadings.schema().shape();
    }
}
