/** SIMD kernels that hold one small matrix in each lane. Only this package needs jdk.incubator.vector. */
@NullMarked
package org.rankfit.internal.cpu.lanes;

import org.jspecify.annotations.NullMarked;
