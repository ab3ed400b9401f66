/** Simulated trials: a cell's true matrix, and batches of its data as least-squares problems. */
@NullMarked
package org.rankfit.internal.simulate;

import org.jspecify.annotations.NullMarked;
