/** Reduces rows to their means and a triangular factor, which merge. */
@NullMarked
package org.rankfit.internal.summary;

import org.jspecify.annotations.NullMarked;
