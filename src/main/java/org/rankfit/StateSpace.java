package org.rankfit;

import org.rankfit.internal.model.StateSpaceForm;

/**
 * A system as z<sub>t+1</sub> = A z<sub>t</sub> + B u<sub>t</sub> + K e<sub>t</sub> + stateIntercept and x<sub>t</sub> = C
 * z<sub>t</sub> + D u<sub>t</sub> + e<sub>t</sub> + outputIntercept. It has n inner states z, d measured states x and du
 * inputs u, and e is the error of the prediction one step ahead. Immutable.
 *
 * @see SystemFit#stateSpace()
 */
public final class StateSpace {
    private final StateSpaceForm form;

    StateSpace(StateSpaceForm form) {
        this.form = form;
    }

    /** {@return n, which can be 0} */
    public int order() {
        return form.order();
    }

    /** {@return A, n × n} */
    public Matrix a() {
        return new Matrix(form.a());
    }

    /** {@return B, n × du} */
    public Matrix b() {
        return new Matrix(form.b());
    }

    /** {@return C, d × n} */
    public Matrix c() {
        return new Matrix(form.c());
    }

    /** {@return D, d × du; zeros without feedthrough} */
    public Matrix d() {
        return new Matrix(form.d());
    }

    /** {@return the Kalman gain K, n × d} */
    public Matrix k() {
        return new Matrix(form.k());
    }

    /** {@return the n constants in the equation of z} */
    public double[] stateIntercept() {
        return form.stateIntercept().row(0);
    }

    /** {@return the d constants in the equation of x} */
    public double[] outputIntercept() {
        return form.outputIntercept().row(0);
    }

    /** {@return the order} */
    @Override
    public String toString() {
        return "state space of order " + order();
    }
}
