/**
 * Lets one public package reach behind the classes of another, so that no public signature shows an internal type. The
 * package that owns a class installs its side as that class loads.
 */
@NullMarked
package org.rankfit.internal.bridge;

import org.jspecify.annotations.NullMarked;
