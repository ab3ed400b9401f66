/** The pure Java backend, and the reference in parity tests. */
@NullMarked
package org.rankfit.internal.ejml;

import org.jspecify.annotations.NullMarked;
