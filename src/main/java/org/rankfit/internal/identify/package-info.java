/** Lags, hidden states and stability that are chosen from a system's summary. */
@NullMarked
package org.rankfit.internal.identify;

import org.jspecify.annotations.NullMarked;
