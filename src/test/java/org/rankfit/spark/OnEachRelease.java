package org.rankfit.spark;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Tag;

/** CI runs such a test on the older releases of Spark too. */
@Retention(RetentionPolicy.RUNTIME)
@Tag("releases")
@interface OnEachRelease {}
