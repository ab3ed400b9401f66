/**
 * Error and sample-size bounds from Zheng, Jedra and Proutiere, <a href="https://arxiv.org/abs/2510.08117">Near-optimal
 * Rank Adaptive Inference of High Dimensional Matrices</a>.
 */
@NullMarked
package org.rankfit.theory;

import org.jspecify.annotations.NullMarked;
