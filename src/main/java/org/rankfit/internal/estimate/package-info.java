/** The estimators' algebra, written once over batches. */
@NullMarked
package org.rankfit.internal.estimate;

import org.jspecify.annotations.NullMarked;
