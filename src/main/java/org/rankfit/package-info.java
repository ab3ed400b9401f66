/** Estimation of a low-rank matrix A from noisy measurements y = Ax + noise. */
@NullMarked
package org.rankfit;

import org.jspecify.annotations.NullMarked;
