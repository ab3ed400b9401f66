/** Backends, and batched matrices in their memory. */
@NullMarked
package org.rankfit.internal....device;

import org.jspecify.annotations.NullMarked;
