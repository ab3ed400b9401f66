/**
 * Estimation of a low-rank matrix A from noisy measurements y = Ax + noise.
 *
 * @serial exclude
 */
@NullMarked
package org.rankfit;

import org.jspecify.annotations.NullMarked;
