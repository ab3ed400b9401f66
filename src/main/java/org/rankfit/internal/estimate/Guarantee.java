package org.rankfit.internal.estimate;

import java.util.List;

/**
 * A theorem of the paper that bounds an estimator's error.
 *
 * @param theorem the name of its constant in {@code Bounds.Method}
 * @param events how many events of probability 1 − δ a fit's bound rests on
 * @param assumptions those beyond the model's
 */
public record Guarantee(String theorem, int events, List<String> assumptions) {}
