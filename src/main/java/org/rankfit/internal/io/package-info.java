/** Reads and writes tables and JSON, and replaces files atomically. */
@NullMarked
package org.rankfit.internal.io;

import org.jspecify.annotations.NullMarked;
