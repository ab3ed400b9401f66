/** The command line: one class for each command, above the public API. */
@NullMarked
package org.rankfit.internal.cli;

import org.jspecify.annotations.NullMarked;
