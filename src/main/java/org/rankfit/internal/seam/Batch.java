package org.rankfit.internal.seam;

import java.util.Arrays;
import java.util.List;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.seam.Kernels.Operand;
import org.rankfit.internal.seam.Kernels.Window;

/**
 * One matrix for each item, in device memory, with NumPy's arithmetic. Every operation but {@link #assign} returns a new
 * batch, which the workspace owns. {@link Decompositions} has the factorisations.
 *
 * <p>Elementwise operations repeat an operand with one row or column along that axis. A condition is a batch of zeros
 * and ones. A failed item holds NaN.
 */
public final class Batch extends Workspace.Owned {
    private final Workspace workspace;
    private final Buffer buffer;
    private final int rows;
    private final int columns;
    private boolean upper;
    private boolean released;

    Batch(Workspace workspace, Buffer buffer) {
        this.workspace = workspace;
        this.buffer = buffer;
        this.rows = buffer.rows();
        this.columns = buffer.columns();
    }

    public Workspace workspace() {
        return workspace;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    /** Promises zeros below the diagonal, which products then skip, and returns this batch. */
    public Batch asUpper() {
        upper = true;
        return this;
    }

    public List<Dense> download() {
        return Arrays.stream(downloadRowMajor())
                .map(values -> new Dense(rows, columns, values))
                .toList();
    }

    /** The first entry of each item. */
    public double[] downloadScalars() {
        return Arrays.stream(downloadRowMajor()).mapToDouble(item -> item[0]).toArray();
    }

    /** Fills one row-major array for each item. */
    public void downloadInto(double[][] items) {
        Buffer from = buffer();
        if (!isEmpty()) {
            kernels().download(from, items);
        }
    }

    private double[][] downloadRowMajor() {
        double[][] items = new double[workspace.items()][rows * columns];
        downloadInto(items);
        return items;
    }

    /** The matrix product this · other. */
    public Batch dot(Batch other) {
        return product(operand(false), other.operand(false));
    }

    /** thisᵀ · other. */
    public Batch transposeDot(Batch other) {
        return product(operand(true), other.operand(false));
    }

    /** this · otherᵀ. */
    public Batch dotTranspose(Batch other) {
        return product(operand(false), other.operand(true));
    }

    /** thisᵀ · this. */
    public Batch gram() {
        return transposeDot(this);
    }

    private Batch product(Operand a, Operand b) {
        if (a.columns() != b.rows()) {
            throw new IllegalArgumentException(
                    "cannot multiply " + a.rows() + " x " + a.columns() + " by " + b.rows() + " x " + b.columns());
        }
        if (a.columns() == 0) {
            return workspace.filled(a.rows(), b.columns(), 0);
        }
        Batch product = workspace.create(a.rows(), b.columns(), out -> kernels().multiply(a, b, out));
        product.upper = a.upper() && b.upper() && !a.transposed() && !b.transposed();
        return product;
    }

    /** The states that this drive leads to from {@code start}: see {@link Kernels#propagate}. */
    public Batch propagate(Batch step, Batch start) {
        step.requireShape("step", columns, columns);
        start.requireShape("start", 1, columns);
        return workspace.create(
                rows, columns, out -> kernels().propagate(step.buffer(), start.buffer(), buffer(), out));
    }

    public Batch plus(Batch other) {
        return zip(Binary.ADD, other);
    }

    public Batch plus(double value) {
        return plus(workspace.scalar(value));
    }

    /** this + factor · other, for a 1 × 1 factor. */
    public Batch plusScaled(Batch other, Batch factor) {
        other.requireShape("other", rows, columns);
        factor.requireShape("factor", 1, 1);
        return workspace.create(rows, columns, out -> {
            if (!kernels().shortcuts().addScaled(buffer(), other.buffer(), factor.buffer(), out)) {
                workspace.scoped(() ->
                        kernels().zip(Binary.ADD, buffer(), other.times(factor).buffer(), out));
            }
        });
    }

    public Batch minus(Batch other) {
        return zip(Binary.SUBTRACT, other);
    }

    /** The elementwise product. */
    public Batch times(Batch other) {
        return zip(Binary.MULTIPLY, other);
    }

    public Batch times(double value) {
        return times(workspace.scalar(value));
    }

    public Batch over(Batch other) {
        return zip(Binary.DIVIDE, other);
    }

    public Batch min(Batch other) {
        return zip(Binary.MIN, other);
    }

    public Batch min(double value) {
        return min(workspace.scalar(value));
    }

    public Batch max(Batch other) {
        return zip(Binary.MAX, other);
    }

    public Batch max(double value) {
        return max(workspace.scalar(value));
    }

    /** The condition this > other. */
    public Batch above(Batch other) {
        return zip(Binary.GREATER, other);
    }

    public Batch above(double value) {
        return above(workspace.scalar(value));
    }

    /** The opposite of this condition. */
    public Batch not() {
        return workspace.scalar(1).minus(this);
    }

    /** This where the condition holds, and zero elsewhere, even in place of NaN or infinity. */
    public Batch where(Batch condition) {
        return zip(Binary.MASK, condition);
    }

    /** This where the condition holds, and {@code otherwise} elsewhere. */
    public Batch where(Batch condition, Batch otherwise) {
        return where(condition).plus(otherwise.where(condition.not()));
    }

    /** This where the condition holds, and NaN elsewhere. */
    public Batch failUnless(Batch condition) {
        Batch checked = times(condition.over(condition));
        checked.upper = upper;
        return checked;
    }

    public Batch square() {
        return times(this);
    }

    public Batch reciprocal() {
        return workspace.scalar(1).over(this);
    }

    public Batch sqrt() {
        return map(Unary.SQRT);
    }

    public Batch map(Unary function) {
        return workspace.create(rows, columns, out -> kernels().map(function, buffer(), out));
    }

    private Batch zip(Binary function, Batch other) {
        if ((rows != other.rows && rows != 1 && other.rows != 1)
                || (columns != other.columns && columns != 1 && other.columns != 1)) {
            throw new IllegalArgumentException("cannot combine " + this + " with " + other);
        }
        return workspace.create(rows == 1 ? other.rows : rows, columns == 1 ? other.columns : columns, out -> kernels()
                .zip(function, buffer(), other.buffer(), out));
    }

    /** The sum of all entries, 1 × 1. */
    public Batch sum() {
        return reduce(Reduction.SUM);
    }

    /** The squared Frobenius norm, 1 × 1. */
    public Batch sumOfSquares() {
        return reduce(Reduction.SUM_OF_SQUARES);
    }

    /** One number for the whole matrix, 1 × 1. */
    public Batch reduce(Reduction reduction) {
        return reduce(reduction, 1, 1);
    }

    /** One number for each column, as a row. */
    public Batch reduceColumns(Reduction reduction) {
        return reduce(reduction, 1, columns);
    }

    /** One number for each row, as a column. */
    public Batch reduceRows(Reduction reduction) {
        return reduce(reduction, rows, 1);
    }

    private Batch reduce(Reduction reduction, int height, int width) {
        return isEmpty()
                ? workspace.filled(height, width, reduction.start())
                : workspace.create(height, width, out -> kernels().reduce(reduction, buffer(), out));
    }

    public Batch transpose() {
        return gather(0, 1, columns, columns, rows);
    }

    /** The diagonal, as a column. */
    public Batch diagonal() {
        return gather(0, columns + 1, 0, Math.min(rows, columns), 1);
    }

    public Batch block(int firstRow, int firstColumn, int height, int width) {
        requireBlock(firstRow, firstColumn, height, width);
        return gather(firstRow * columns + firstColumn, columns, 1, height, width);
    }

    public Batch copy() {
        return block(0, 0, rows, columns);
    }

    /** [this, other]. */
    public Batch beside(Batch other) {
        other.requireShape("the right part", rows, other.columns);
        return join(other, 0, columns);
    }

    /** This on top of other. */
    public Batch onTopOf(Batch other) {
        other.requireShape("the lower part", other.rows, columns);
        return join(other, rows, 0);
    }

    /** This moved down by one row, with {@code first} on top and without its last row. */
    public Batch delayed(Batch first) {
        first.requireShape("first", 1, columns);
        Batch delayed = workspace.allocate(rows, columns);
        delayed.assign(0, 0, first);
        if (rows > 1) {
            kernels()
                    .copy(
                            new Window(buffer(), 0, columns, 1),
                            new Window(delayed.buffer, columns, columns, 1),
                            rows - 1,
                            columns);
        }
        return delayed;
    }

    private Batch join(Batch other, int row, int column) {
        Batch joined = workspace.allocate(row + other.rows, column + other.columns);
        joined.assign(0, 0, this);
        joined.assign(row, column, other);
        return joined;
    }

    /** Overwrites this batch: how a loop carries its state out of {@link Workspace#scoped}. */
    public void assign(Batch source) {
        source.requireShape("source", rows, columns);
        assign(0, 0, source);
    }

    /** Overwrites the block that starts at this row and column. */
    public void assign(int firstRow, int firstColumn, Batch source) {
        requireBlock(firstRow, firstColumn, source.rows, source.columns);
        upper = false;
        if (!source.isEmpty()) {
            Window from = new Window(source.buffer(), 0, source.columns, 1);
            Window to = new Window(buffer(), firstRow * columns + firstColumn, columns, 1);
            kernels().copy(from, to, source.rows, source.columns);
        }
    }

    private Batch gather(int offset, int rowStep, int columnStep, int height, int width) {
        Window from = new Window(buffer(), offset, rowStep, columnStep);
        return workspace.create(
                height, width, out -> kernels().copy(from, new Window(out, 0, width, 1), height, width));
    }

    private void requireBlock(int firstRow, int firstColumn, int height, int width) {
        if ((firstRow | firstColumn | height | width) < 0
                || firstRow + height > rows
                || firstColumn + width > columns) {
            throw new IllegalArgumentException(
                    this + " has no " + height + " x " + width + " block at (" + firstRow + ", " + firstColumn + ")");
        }
    }

    void requireShape(String name, int expectedRows, int expectedColumns) {
        if (rows != expectedRows || columns != expectedColumns) {
            throw new IllegalArgumentException(
                    name + " must be " + expectedRows + " x " + expectedColumns + ", but is " + this);
        }
    }

    boolean isEmpty() {
        return rows == 0 || columns == 0;
    }

    Operand operand(boolean transposed) {
        return new Operand(buffer(), transposed, upper);
    }

    Buffer buffer() {
        if (released) {
            throw new IllegalStateException("this batch was freed when its scope closed");
        }
        return buffer;
    }

    Kernels kernels() {
        return workspace.kernels();
    }

    @Override
    void release() {
        released = true;
        workspace.release(buffer);
    }

    @Override
    public String toString() {
        return rows + " x " + columns;
    }
}
