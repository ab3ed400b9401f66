package org.rankfit.internal.cuda;

import static jcuda.jcublas.cublasFillMode.CUBLAS_FILL_MODE_LOWER;
import static jcuda.jcusolver.cusolverEigMode.CUSOLVER_EIG_MODE_NOVECTOR;
import static jcuda.jcusolver.cusolverEigMode.CUSOLVER_EIG_MODE_VECTOR;
import static org.rankfit.internal.cuda.Addresses.pointer;

import java.lang.reflect.Field;
import java.util.function.IntSupplier;
import java.util.function.ToIntFunction;
import jcuda.NativePointerObject;
import jcuda.Pointer;
import jcuda.jcusolver.JCusolverDn;
import jcuda.jcusolver.cusolverDnHandle;
import jcuda.jcusolver.gesvdjInfo;
import jcuda.jcusolver.syevjInfo;

/** The cuSOLVER calls of one device. Each overwrites its column-major input and leaves its statuses on the device. */
final class Solver {
    /** With room to spare: syevjBatched is reported to take up to 65 times its input as work space. */
    private static final int WORK_FACTOR = 128;

    private final cusolverDnHandle handle = new cusolverDnHandle();
    private final gesvdjInfo svdSettings = new gesvdjInfo();
    private final syevjInfo eigenSettings = new syevjInfo();

    Solver(HostPage page, Cleanup cleanup) {
        ReturnCodes.solver("cusolverDnCreate", JCusolverDn.cusolverDnCreate(handle));
        cleanup.add(() -> ReturnCodes.solver("cusolverDnDestroy", JCusolverDn.cusolverDnDestroy(handle)));
        create(
                "cusolverDnCreateGesvdjInfo",
                svdSettings,
                page,
                () -> JCusolverDn.cusolverDnCreateGesvdjInfo(svdSettings));
        cleanup.add(() -> ReturnCodes.solver(
                "cusolverDnDestroyGesvdjInfo", JCusolverDn.cusolverDnDestroyGesvdjInfo(svdSettings)));
        create(
                "cusolverDnCreateSyevjInfo",
                eigenSettings,
                page,
                () -> JCusolverDn.cusolverDnCreateSyevjInfo(eigenSettings));
        cleanup.add(() -> ReturnCodes.solver(
                "cusolverDnDestroySyevjInfo", JCusolverDn.cusolverDnDestroySyevjInfo(eigenSettings)));
    }

    /**
     * JCuda passes the object's value, 0, where cuSOLVER expects the address to write to, which ends the JVM. So the
     * object holds an address during the call, and afterwards what was written there, unless a mended JCuda has set it.
     */
    private static void create(String call, NativePointerObject settings, HostPage page, IntSupplier creation) {
        try {
            Field value = NativePointerObject.class.getDeclaredField("nativePointer");
            value.setAccessible(true);
            value.setLong(settings, page.address());
            ReturnCodes.solver(call, creation.getAsInt());
            if (value.getLong(settings) == page.address()) {
                value.setLong(settings, page.words().get(0));
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(call + " cannot be called with this version of JCuda", e);
        }
    }

    /** Leaves the Cholesky factor in the lower triangle. */
    void choleskyBatched(Operation operation, Staged a) {
        View matrices = operation.pointersTo(a.view());
        int n = a.rows();
        operation.inChunks(
                a.view().itemStep(),
                (first, count) -> ReturnCodes.solver(
                        "cusolverDnDpotrfBatched",
                        JCusolverDn.cusolverDnDpotrfBatched(
                                handle,
                                CUBLAS_FILL_MODE_LOWER,
                                n,
                                pointer(matrices.item(first)),
                                n,
                                a.status(first),
                                count)));
    }

    /** The same, one item at a time. */
    void choleskyEach(Operation operation, Staged a) {
        int n = a.rows();
        Work work = work(
                operation,
                "cusolverDnDpotrf_bufferSize",
                size -> JCusolverDn.cusolverDnDpotrf_bufferSize(handle, CUBLAS_FILL_MODE_LOWER, n, a.item(0), n, size));
        for (int i = 0; i < operation.items(); i++) {
            ReturnCodes.solver(
                    "cusolverDnDpotrf",
                    JCusolverDn.cusolverDnDpotrf(
                            handle, CUBLAS_FILL_MODE_LOWER, n, a.item(i), n, work.area(), work.size(), a.status(i)));
        }
    }

    /** Leaves R in the upper triangle, one item at a time. */
    void triangularizeEach(Operation operation, Staged a) {
        int m = a.rows();
        int n = a.columns();
        Pointer reflectors = pointer(operation.doubles(n));
        Work work = work(
                operation,
                "cusolverDnDgeqrf_bufferSize",
                size -> JCusolverDn.cusolverDnDgeqrf_bufferSize(handle, m, n, a.item(0), m, size));
        for (int i = 0; i < operation.items(); i++) {
            ReturnCodes.solver(
                    "cusolverDnDgeqrf",
                    JCusolverDn.cusolverDnDgeqrf(
                            handle, m, n, a.item(i), m, reflectors, work.area(), work.size(), a.status(i)));
        }
    }

    /** Leaves the eigenvectors in place of a, in the ascending order of the values. */
    void eigenBatched(Operation operation, Staged a, View values) {
        int n = a.rows();
        operation.inChunks(WORK_FACTOR * a.view().itemStep(), (first, count) -> {
            Pointer w = pointer(values.item(first));
            Work work = work(
                    operation,
                    "cusolverDnDsyevjBatched_bufferSize",
                    size -> JCusolverDn.cusolverDnDsyevjBatched_bufferSize(
                            handle,
                            CUSOLVER_EIG_MODE_VECTOR,
                            CUBLAS_FILL_MODE_LOWER,
                            n,
                            a.item(first),
                            n,
                            w,
                            size,
                            eigenSettings,
                            count));
            ReturnCodes.solver(
                    "cusolverDnDsyevjBatched",
                    JCusolverDn.cusolverDnDsyevjBatched(
                            handle,
                            CUSOLVER_EIG_MODE_VECTOR,
                            CUBLAS_FILL_MODE_LOWER,
                            n,
                            a.item(first),
                            n,
                            w,
                            work.area(),
                            work.size(),
                            a.status(first),
                            eigenSettings,
                            count));
        });
    }

    /** The same, one item at a time. */
    void eigenEach(Operation operation, Staged a, View values, boolean vectors) {
        int job = vectors ? CUSOLVER_EIG_MODE_VECTOR : CUSOLVER_EIG_MODE_NOVECTOR;
        int n = a.rows();
        Work work = work(
                operation,
                "cusolverDnDsyevd_bufferSize",
                size -> JCusolverDn.cusolverDnDsyevd_bufferSize(
                        handle, job, CUBLAS_FILL_MODE_LOWER, n, a.item(0), n, pointer(values.address()), size));
        for (int i = 0; i < operation.items(); i++) {
            ReturnCodes.solver(
                    "cusolverDnDsyevd",
                    JCusolverDn.cusolverDnDsyevd(
                            handle,
                            job,
                            CUBLAS_FILL_MODE_LOWER,
                            n,
                            a.item(i),
                            n,
                            pointer(values.item(i)),
                            work.area(),
                            work.size(),
                            a.status(i)));
        }
    }

    /** The full SVD up to 32 × 32. The square U and V must be allocated even where no vectors are wanted. */
    void svdBatched(Operation operation, Staged a, boolean vectors, View u, View values, View v) {
        int m = a.rows();
        int n = a.columns();
        int job = vectors ? CUSOLVER_EIG_MODE_VECTOR : CUSOLVER_EIG_MODE_NOVECTOR;
        operation.inChunks(WORK_FACTOR * u.itemStep(), (first, count) -> {
            Pointer s = pointer(values.item(first));
            Pointer left = pointer(u.item(first));
            Pointer right = pointer(v.item(first));
            Work work = work(
                    operation,
                    "cusolverDnDgesvdjBatched_bufferSize",
                    size -> JCusolverDn.cusolverDnDgesvdjBatched_bufferSize(
                            handle, job, m, n, a.item(first), m, s, left, m, right, n, size, svdSettings, count));
            ReturnCodes.solver(
                    "cusolverDnDgesvdjBatched",
                    JCusolverDn.cusolverDnDgesvdjBatched(
                            handle,
                            job,
                            m,
                            n,
                            a.item(first),
                            m,
                            s,
                            left,
                            m,
                            right,
                            n,
                            work.area(),
                            work.size(),
                            a.status(first),
                            svdSettings,
                            count));
        });
    }

    /** The thin SVD of tall items, one at a time. Either of U and Vᵀ may be {@link View#NONE}. */
    void svdEach(Operation operation, Staged a, View u, View values, View vt) {
        int m = a.rows();
        int n = a.columns();
        Pointer superdiagonal = pointer(operation.doubles(n));
        Work work = work(
                operation,
                "cusolverDnDgesvd_bufferSize",
                size -> JCusolverDn.cusolverDnDgesvd_bufferSize(handle, m, n, size));
        for (int i = 0; i < operation.items(); i++) {
            ReturnCodes.solver(
                    "cusolverDnDgesvd",
                    JCusolverDn.cusolverDnDgesvd(
                            handle,
                            job(u),
                            job(vt),
                            m,
                            n,
                            a.item(i),
                            m,
                            pointer(values.item(i)),
                            pointer(u.item(i)),
                            m,
                            pointer(vt.item(i)),
                            n,
                            work.area(),
                            work.size(),
                            superdiagonal,
                            a.status(i)));
        }
    }

    private static char job(View vectors) {
        return vectors.equals(View.NONE) ? 'N' : 'S';
    }

    private record Work(Pointer area, int size) {}

    private static Work work(Operation operation, String call, ToIntFunction<int[]> query) {
        int[] size = new int[1];
        ReturnCodes.solver(call, query.applyAsInt(size));
        if (size[0] < 0) {
            throw new IllegalArgumentException(
                    "the matrix is too large for cuSOLVER (" + call + " overflows); use the cpu backend");
        }
        return new Work(pointer(operation.doubles(Math.max(1, size[0]))), size[0]);
    }
}
