/**
 * Sweeps, fits and predictions on Apache Spark 3.5 or 4, which the application provides.
 *
 * @serial exclude
 */
@NullMarked
package org.rankfit.spark;

import org.jspecify.annotations.NullMarked;
