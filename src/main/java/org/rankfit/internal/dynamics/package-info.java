/** What a fitted system does in time and frequency: forecasts, responses, and checks against a record. */
@NullMarked
package org.rankfit.internal.dynamics;

import org.jspecify.annotations.NullMarked;
