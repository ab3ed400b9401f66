/** The rank test: how many directions of the targets follow the features more closely than noise would. */
@NullMarked
package org.rankfit.internal.rank;

import org.jspecify.annotations.NullMarked;
