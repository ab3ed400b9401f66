package org.rankfit.internal.cuda;

import static jcuda.jcublas.cublasDiagType.CUBLAS_DIAG_NON_UNIT;
import static jcuda.jcublas.cublasFillMode.CUBLAS_FILL_MODE_LOWER;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_N;
import static jcuda.jcublas.cublasOperation.CUBLAS_OP_T;
import static jcuda.jcublas.cublasSideMode.CUBLAS_SIDE_RIGHT;
import static org.rankfit.internal.cuda.Addresses.pointer;

import jcuda.Pointer;
import jcuda.jcublas.JCublas2;
import jcuda.jcublas.cublasHandle;
import org.rankfit.internal.seam.Kernels.Operand;

/** The cuBLAS calls of one device. cuBLAS is column-major, so it sees each row-major item transposed. */
final class Cublas {
    private final cublasHandle handle = new cublasHandle();
    private final Pointer one = Pointer.to(new double[] {1});
    private final Pointer zero = Pointer.to(new double[] {0});
    private final HostPage page;

    Cublas(HostPage page, Cleanup cleanup) {
        this.page = page;
        ReturnCodes.blas("cublasCreate", JCublas2.cublasCreate(handle));
        cleanup.add(() -> ReturnCodes.blas("cublasDestroy", JCublas2.cublasDestroy(handle)));
    }

    /** out = a b for row-major items, as outᵀ = bᵀ aᵀ. */
    void multiply(Operation operation, Operand a, View left, Operand b, View right, View out) {
        if (operation.items() == 1) {
            ReturnCodes.blas(
                    "cublasDgemm",
                    JCublas2.cublasDgemm(
                            handle,
                            transposeIf(b.transposed()),
                            transposeIf(a.transposed()),
                            b.columns(),
                            a.rows(),
                            a.columns(),
                            one,
                            pointer(right.address()),
                            b.buffer().columns(),
                            pointer(left.address()),
                            a.buffer().columns(),
                            zero,
                            pointer(out.address()),
                            b.columns()));
            return;
        }
        long largest = Math.max(out.itemStep(), Math.max(left.itemStep(), right.itemStep()));
        operation.inChunks(
                largest,
                (first, count) -> ReturnCodes.blas(
                        "cublasDgemmStridedBatched",
                        JCublas2.cublasDgemmStridedBatched(
                                handle,
                                transposeIf(b.transposed()),
                                transposeIf(a.transposed()),
                                b.columns(),
                                a.rows(),
                                a.columns(),
                                one,
                                pointer(right.item(first)),
                                b.buffer().columns(),
                                right.itemStep(),
                                pointer(left.item(first)),
                                a.buffer().columns(),
                                left.itemStep(),
                                zero,
                                pointer(out.item(first)),
                                b.columns(),
                                out.itemStep(),
                                count)));
    }

    /**
     * Sets the upper triangle of one row-major item to aᵀa, or to a aᵀ if {@code ofRows}; or adds that to it.
     *
     * @param depth the length of the vectors whose products these are
     */
    void gram(View a, boolean ofRows, int depth, int order, boolean adding, View out) {
        ReturnCodes.blas(
                "cublasDsyrk",
                JCublas2.cublasDsyrk(
                        handle,
                        CUBLAS_FILL_MODE_LOWER,
                        transposeIf(ofRows),
                        order,
                        depth,
                        one,
                        pointer(a.address()),
                        ofRows ? depth : order,
                        adding ? one : zero,
                        pointer(out.address()),
                        order));
    }

    /** Overwrites the row-major b with R⁻¹ b or R⁻ᵀ b, by solving from the right with the lower triangle Rᵀ. */
    void solve(Operation operation, View r, boolean transposed, View b, int rows, int columns) {
        if (Routes.eliminatesEach(operation.items(), Math.max(rows, columns))) {
            for (int i = 0; i < operation.items(); i++) {
                ReturnCodes.blas(
                        "cublasDtrsm",
                        JCublas2.cublasDtrsm(
                                handle,
                                CUBLAS_SIDE_RIGHT,
                                CUBLAS_FILL_MODE_LOWER,
                                transposeIf(transposed),
                                CUBLAS_DIAG_NON_UNIT,
                                columns,
                                rows,
                                one,
                                pointer(r.item(i)),
                                rows,
                                pointer(b.item(i)),
                                columns));
            }
            return;
        }
        View factors = operation.pointersTo(r);
        View sides = operation.pointersTo(b);
        operation.inChunks(
                Math.max(r.itemStep(), b.itemStep()),
                (first, count) -> ReturnCodes.blas(
                        "cublasDtrsmBatched",
                        JCublas2.cublasDtrsmBatched(
                                handle,
                                CUBLAS_SIDE_RIGHT,
                                CUBLAS_FILL_MODE_LOWER,
                                transposeIf(transposed),
                                CUBLAS_DIAG_NON_UNIT,
                                columns,
                                rows,
                                one,
                                pointer(factors.item(first)),
                                rows,
                                pointer(sides.item(first)),
                                columns,
                                count)));
    }

    /** Overwrites the upper triangle of each column-major item with the R of its QR factorisation. */
    void triangularize(Operation operation, View a, int rows, int columns) {
        View matrices = operation.pointersTo(a);
        View reflectors = operation.pointersTo(operation.columnMajor(columns, 1));
        operation.inChunks(a.itemStep(), (first, count) -> {
            // JCuda passes Java memory as NULL here, so the status goes to native memory.
            page.words().put(0, 0);
            ReturnCodes.blas(
                    "cublasDgeqrfBatched",
                    JCublas2.cublasDgeqrfBatched(
                            handle,
                            rows,
                            columns,
                            pointer(matrices.item(first)),
                            rows,
                            pointer(reflectors.item(first)),
                            pointer(page.address()),
                            count));
            int info = (int) page.words().get(0);
            if (info != 0) {
                throw new IllegalStateException("cublasDgeqrfBatched refused parameter " + -info);
            }
        });
    }

    private static int transposeIf(boolean transposed) {
        return transposed ? CUBLAS_OP_T : CUBLAS_OP_N;
    }
}
