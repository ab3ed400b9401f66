package org.rankfit.internal.seam;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Watch;

/** Owns the device memory of batches that all have the same number of items. It belongs to one thread. */
public final class Workspace implements AutoCloseable {
    private final Kernels kernels;
    private final int items;
    private final List<Owned> owned = new ArrayList<>();
    private boolean closed;

    /** Something to give back when its scope ends. */
    abstract static class Owned {
        abstract void release();
    }

    private Workspace(Kernels kernels, int items) {
        this.kernels = kernels;
        this.items = items;
    }

    /** See {@link Engine#open}. */
    public static Workspace open(Engine engine, int items, int order) {
        return new Workspace(engine.open(Checks.atLeast("items", items, 1), order), items);
    }

    /** See {@link Engine#openForWorker}. */
    public static Workspace openForWorker(Engine engine, int worker, int items, int order) {
        return new Workspace(engine.openForWorker(worker, Checks.atLeast("items", items, 1), order), items);
    }

    public int items() {
        return items;
    }

    /** One matrix for each item, all of one shape. */
    public Batch upload(List<Dense> matrices) {
        if (matrices.size() != items) {
            throw new IllegalArgumentException("a batch of " + items + " items cannot take " + matrices.size());
        }
        Dense.requireOneShape(matrices);
        Dense first = matrices.get(0);
        double[][] values = matrices.stream().map(Dense::values).toArray(double[][]::new);
        return create(first.rows(), first.columns(), out -> kernels.upload(values, out));
    }

    /** The same matrix for every item. */
    public Batch share(Dense matrix) {
        return create(matrix.rows(), matrix.columns(), out -> kernels.upload(new double[][] {matrix.values()}, out));
    }

    /** One number for each item, 1 × 1. */
    public Batch scalars(double[] values) {
        return upload(Arrays.stream(values)
                .mapToObj(value -> new Dense(1, 1, new double[] {value}))
                .toList());
    }

    /** The same number for every item, 1 × 1. */
    public Batch scalar(double value) {
        return filled(1, 1, value);
    }

    public Batch filled(int rows, int columns, double value) {
        return create(rows, columns, out -> kernels.fill(value, out));
    }

    public Batch identity(int size) {
        Batch identity = filled(size, size, 0);
        if (size > 0) {
            kernels.copy(
                    new Kernels.Window(scalar(1).buffer(), 0, 0, 0),
                    new Kernels.Window(identity.buffer(), 0, size + 1, 0),
                    size,
                    1);
        }
        return identity;
    }

    /** The column 0, 1, … length − 1. */
    public Batch range(int length) {
        double[] values = new double[length];
        Arrays.setAll(values, i -> i);
        return share(new Dense(length, 1, values));
    }

    /** See {@link Kernels#draw}. */
    public Batch draw(Distribution distribution, RandomStream stream, Batch trials, long first, int rows, int columns) {
        if (first % 4 != 0) {
            throw new IllegalArgumentException("first must be a multiple of 4, but was " + first);
        }
        return create(rows, columns, out -> kernels.draw(distribution, stream, trials.buffer(), first, out));
    }

    /** See {@link Kernels#bartlett}. */
    public Batch bartlett(RandomStream stream, Batch trials, long degrees, int size) {
        return create(
                        (int) Math.min(degrees, size),
                        size,
                        out -> kernels.bartlett(stream, trials.buffer(), degrees, out))
                .asUpper();
    }

    /** Runs {@code work}, and releases every batch made in it but its result. */
    public Batch keeping(Supplier<Batch> work) {
        int mark = owned.size();
        Batch result = work.get();
        if (owned.subList(mark, owned.size()).remove(result)) {
            owned.add(mark++, result);
        }
        releaseFrom(mark);
        return result;
    }

    /** Runs {@code work}, and releases every batch made in it. Results leave by download or {@link Batch#assign}. */
    public void scoped(Runnable work) {
        int mark = owned.size();
        try {
            work.run();
        } finally {
            releaseFrom(mark);
        }
    }

    /** A scope that ends with the one that is open now, and can be added to from any inner one. */
    public Shelf shelf() {
        return own(new Shelf());
    }

    /** See {@link #shelf}. */
    public final class Shelf extends Owned {
        private final List<Owned> held = new ArrayList<>();

        private Shelf() {}

        /** Runs {@code work}, and takes over all that it made and did not release. */
        public <T> T hold(Supplier<T> work) {
            int mark = owned.size();
            T result = work.get();
            List<Owned> made = owned.subList(mark, owned.size());
            held.addAll(made);
            made.clear();
            return result;
        }

        @Override
        void release() {
            while (!held.isEmpty()) {
                held.remove(held.size() - 1).release();
            }
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            try (kernels) {
                releaseFrom(0);
            }
        }
    }

    /** Writes a new buffer. */
    interface Writer {
        void write(Buffer out);
    }

    Batch create(int rows, int columns, Writer writer) {
        Batch batch = allocate(rows, columns);
        if (!batch.isEmpty()) {
            writer.write(batch.buffer());
        }
        return batch;
    }

    Batch allocate(int rows, int columns) {
        Watch.check();
        if ((long) rows * columns > Checks.MAX_ELEMENTS) {
            throw new IllegalArgumentException("a matrix of " + rows + " x " + columns + " is too large");
        }
        return adopt(kernels().allocate(rows, columns));
    }

    Batch adopt(Buffer buffer) {
        return own(new Batch(this, buffer));
    }

    <T extends Owned> T own(T resource) {
        owned.add(resource);
        return resource;
    }

    Kernels kernels() {
        if (closed) {
            throw new IllegalStateException("the scope is closed");
        }
        return kernels;
    }

    void release(Buffer buffer) {
        kernels.release(buffer);
    }

    private void releaseFrom(int mark) {
        while (owned.size() > mark) {
            owned.remove(owned.size() - 1).release();
        }
    }
}
