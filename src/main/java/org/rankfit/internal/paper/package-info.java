/** The paper's table and plots, for the reproduce command. */
@NullMarked
package org.rankfit.internal.paper;

import org.jspecify.annotations.NullMarked;
