package org.rankfit.internal.cuda;

import org.rankfit.internal.seam.GramAccuracy;

/**
 * Launches tridiagonal.cu and vectors.cu, one block an item. Each kernel works in shared memory where that holds its
 * matrices, and otherwise in global memory.
 *
 * @param forms the address of the items' tridiagonal forms
 * @param needsSvd the address of a flag for each item, which the kernels set where they cannot be accurate; or 0
 */
@SuppressWarnings("EnumOrdinal") // A test holds the kernels' enums to the same order.
record Tridiagonal(int order, long forms, long needsSvd) {
    /** As in tridiagonal.cuh. */
    private static final int PANEL = 16;

    /** Which symmetric matrix a form is made of. */
    enum Source {
        GRAM,
        SYMMETRIC,
        GRAM_OF_INVERSE
    }

    /** The numbers of one item's form. */
    static long doubles(int order) {
        return Triangles.packed(order) + 4L * order + 2;
    }

    static boolean canInvert(Hardware hardware, int order) {
        return hardware.fitsSharedMemory(sharedDoubles(Source.GRAM_OF_INVERSE, order));
    }

    private static long sharedDoubles(Source source, int order) {
        return doubles(order) + (long) order * (source == Source.GRAM_OF_INVERSE ? PANEL + order : PANEL);
    }

    /** Keeps no form, so it needs global memory only where shared memory is too small. */
    static void spectralNorm(Operation operation, Source source, View a, int rows, int columns, long out) {
        boolean shared = operation.fitsSharedMemory(sharedDoubles(source, columns));
        long forms = shared ? 0 : operation.doubles(operation.items() * doubles(columns));
        new Tridiagonal(columns, forms, 0).reduce(operation, Kernel.SPECTRAL_NORM, source, a, rows, out);
    }

    void form(Operation operation, Source source, View a, int rows) {
        reduce(operation, Kernel.TRIDIAGONALISE, source, a, rows, needsSvd);
    }

    private void reduce(Operation operation, Kernel kernel, Source source, View a, int rows, long out) {
        long doubles = sharedDoubles(source, order);
        boolean shared = operation.fitsSharedMemory(doubles);
        operation
                .launch(kernel)
                .with(source.ordinal())
                .with(a)
                .with(rows, order)
                .withFlag(shared)
                .with(forms, out)
                .start(operation.items(), order, shared ? doubles : (long) PANEL * order);
    }

    void leadingValues(Operation operation, Source source, View floors, int limit, View out, int size) {
        operation
                .launch(Kernel.LEADING_VALUES)
                .with(forms, order)
                .withFlag(source == Source.GRAM)
                .with(floors)
                .with(Math.min(limit, size))
                .withNumbers(GramAccuracy.LEAST_KEPT, GramAccuracy.LEAST_FLOOR)
                .with(needsSvd, out.address(), size)
                .start(operation.items(), size, 2L * order);
    }

    /** Unless {@code padded}, the columns past an item's count are left as they are. */
    void leadingVectors(Operation operation, View counts, View out, int size, boolean padded) {
        long doubles = doubles(order) + (long) order * size;
        boolean shared = operation.fitsSharedMemory(doubles);
        operation
                .launch(Kernel.LEADING_VECTORS)
                .with(forms, order)
                .with(counts)
                .with(needsSvd, out.address(), size)
                .withFlag(padded)
                .withFlag(shared)
                .start(operation.items(), size, shared ? doubles : 0);
    }

    void project(Operation operation, View a, int rows, View vectors, int size, View counts, View out) {
        long panels = (long) PANEL * (order + size);
        long staged = panels + order * (size + 1L);
        boolean shared = operation.fitsSharedMemory(staged);
        operation
                .launch(Kernel.PROJECT)
                .with(a)
                .with(rows, order, vectors.address(), size)
                .with(counts)
                .with(out)
                .withFlag(shared)
                .start(operation.items(), 4L * order, shared ? staged : panels);
    }

    /** Whether {@link #project} finds room for its panels. */
    static boolean canProject(Hardware hardware, int order, int size) {
        return hardware.fitsSharedMemory((long) PANEL * (order + size));
    }

    static void eigen(Operation operation, View a, int order, View values, View vectors) {
        long forms = operation.doubles(operation.items() * doubles(order));
        new Tridiagonal(order, forms, 0).form(operation, Source.SYMMETRIC, a, order);
        long sweep = 4L * order + 1;
        long area = (long) order * (order | 1);
        boolean shared = operation.fitsSharedMemory(sweep + area);
        long areas = shared ? 0 : operation.doubles(operation.items() * area);
        operation
                .launch(Kernel.ALL_EIGENPAIRS)
                .with(forms, order, values.address(), vectors.address(), areas)
                .start(operation.items(), order, shared ? sweep + area : sweep);
    }
}
