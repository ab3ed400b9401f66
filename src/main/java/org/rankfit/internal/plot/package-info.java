/** Charts as SVG and PNG, drawn without the system's fonts, and self-contained HTML pages. */
@NullMarked
package org.rankfit.internal.plot;

import org.jspecify.annotations.NullMarked;
