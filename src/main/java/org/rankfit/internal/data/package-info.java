/** What the rows of tables mean: it pairs files, reads their clocks and categories, and feeds fits and predictions. */
@NullMarked
package org.rankfit.internal.data;

import org.jspecify.annotations.NullMarked;
