/** Matrices on the host, threads, argument checks, messages and the version: what every other package may use. */
@NullMarked
package org.rankfit.internal.base;

import org.jspecify.annotations.NullMarked;
