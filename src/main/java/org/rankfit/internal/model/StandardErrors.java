package org.rankfit.internal.model;

import java.io.Serializable;
import org.rankfit.internal.base.Dense;

/** The standard deviation of each of a model's {@link Model.Terms}, in the same shapes. */
public record StandardErrors(Dense coefficients, Dense inputCoefficients, Dense intercept) implements Serializable {}
