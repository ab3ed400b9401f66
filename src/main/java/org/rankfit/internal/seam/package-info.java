/** The backend seam: the batched operations that a backend supplies, and the matrix type built on them. */
@NullMarked
package org.rankfit.internal.seam;

import org.jspecify.annotations.NullMarked;
