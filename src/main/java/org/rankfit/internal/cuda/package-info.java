/** The cuda backend: the seam on NVIDIA GPUs, through JCuda, cuBLAS, cuSOLVER and the sources in kernels/. */
@NullMarked
package org.rankfit.internal.cuda;

import org.jspecify.annotations.NullMarked;
