/** The jobs behind {@code org.rankfit.spark}. They call only what Spark 3.5 and 4 share, on Scala 2.12 and 2.13. */
@NullMarked
package org.rankfit.internal.spark.jobs;

import org.jspecify.annotations.NullMarked;
