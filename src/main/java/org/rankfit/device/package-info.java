/** Backends, and batched matrices in their memory. */
@NullMarked
package org.rankfit.device;

import org.jspecify.annotations.NullMarked;
