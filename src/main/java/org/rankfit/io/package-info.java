/** Tables in files: reading and writing them, streaming them into a summary, predicting from them, and plots. */
@NullMarked
package org.rankfit.io;

import org.jspecify.annotations.NullMarked;
