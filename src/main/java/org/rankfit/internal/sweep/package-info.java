/** Sweeps: a spec's grid, its tasks, the threads that run them, and the folder that records them. */
@NullMarked
package org.rankfit.internal.sweep;

import org.jspecify.annotations.NullMarked;
