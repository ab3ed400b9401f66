/** What the cpu and ejml backends share: heap buffers, elementwise loops and Philox. */
@NullMarked
package org.rankfit.internal.host;

import org.jspecify.annotations.NullMarked;
