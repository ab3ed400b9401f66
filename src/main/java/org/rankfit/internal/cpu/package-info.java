/** The tuned CPU backend, on OpenBLAS. */
@NullMarked
package org.rankfit.internal.cpu;

import org.jspecify.annotations.NullMarked;
