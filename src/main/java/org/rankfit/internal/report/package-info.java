/** A fit for a person to read: the summary that commands print, and the page with its directions. */
@NullMarked
package org.rankfit.internal.report;

import org.jspecify.annotations.NullMarked;
