package org.rankfit;

import java.util.List;
import org.rankfit.internal.model.FitBounds;

/**
 * An upper bound on a fit's squared error ‖Â − A‖²_F, from its data alone. Immutable. It has the constants of the
 * paper's proofs, so the true error is usually far smaller.
 *
 * <p>For {@code rlse} it is 8 σ² w² Σ 1/s_i², over the r least singular values of X, with w = √q + √dy + √log(1/δ), or
 * √(q + log(1/δ)) for a system. For {@code tlse} and {@code tnuclear} it is 18 min_k (4 k ξ² + Σ_{i>k} t_i²), where ξ is
 * the threshold. There t_i, the i-th singular value of least squares plus half the threshold of {@code tlse}, bounds
 * that of A.
 */
public final class ErrorBound {
    private final FitBounds.Statement statement;

    ErrorBound(FitBounds.Statement statement) {
        this.statement = statement;
    }

    /** {@return the bound on the squared Frobenius error} */
    public double value() {
        return statement.value();
    }

    /** {@return the least probability with which it holds: 1 − δ, or 1 − 2δ for {@code tnuclear}} */
    public double probability() {
        return statement.probability();
    }

    /** {@return a sentence for each thing that it takes for granted} */
    public List<String> assumptions() {
        return statement.assumptions();
    }

    /** {@return the value and the probability} */
    @Override
    public String toString() {
        return "squared error at most " + value() + " with probability " + probability();
    }
}
