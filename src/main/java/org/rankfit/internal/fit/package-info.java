/** Takes summaries through scaling, rank detection and an estimator to models. */
@NullMarked
package org.rankfit.internal.fit;

import org.jspecify.annotations.NullMarked;
