/** A fitted model: its numbers, what follows from them, and its file. */
@NullMarked
package org.rankfit.internal.model;

import org.jspecify.annotations.NullMarked;
