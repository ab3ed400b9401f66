/** The program that spark-submit starts. */
@NullMarked
package org.rankfit.internal.spark;

import org.jspecify.annotations.NullMarked;
