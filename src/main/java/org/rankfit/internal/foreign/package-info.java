/** Other programs' files: workbooks, Parquet, and the arrays of MATLAB and Octave. Each format's library is optional. */
@NullMarked
package org.rankfit.internal.foreign;

import org.jspecify.annotations.NullMarked;
