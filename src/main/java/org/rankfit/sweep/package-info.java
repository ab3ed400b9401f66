/**
 * Monte Carlo sweeps: many simulated trials of the estimators over a grid of settings.
 *
 * @serial exclude
 */
@NullMarked
package org.rankfit.sweep;

import org.jspecify.annotations.NullMarked;
