package org.rankfit.internal.cuda;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.cuda.Formula.Step;
import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Unary;

/**
 * The content of a buffer: numbers in memory, or the recipe for them. Elementwise operations only extend a recipe, and
 * one launch runs the whole chain when a factorisation, a product, a sum or a download needs it.
 *
 * <p>The numbers that a value stands for never change while it has several holders. It belongs to one thread.
 */
final class Value {
    private sealed interface Form {
        default List<Value> operands() {
            return List.of();
        }
    }

    private record Constant(double number) implements Form {}

    private record Stored(Block block, View view) implements Form {}

    private record Mapped(Unary function, Value a) implements Form {
        @Override
        public List<Value> operands() {
            return List.of(a);
        }
    }

    private record Zipped(Binary function, Value a, Value b) implements Form {
        @Override
        public List<Value> operands() {
            return a.equals(b) ? List.of(a) : List.of(a, b);
        }
    }

    /** Put off because often only its norm is wanted. */
    private record Inverse(Value triangle) implements Form {
        @Override
        public List<Value> operands() {
            return List.of(triangle);
        }
    }

    private final int rows;
    private final int columns;
    private Form form;
    private int holders = 1;
    private boolean used;

    private Value(int rows, int columns, Form form) {
        this.rows = rows;
        this.columns = columns;
        this.form = form;
        form.operands().forEach(Value::retain);
    }

    static Value constant(int rows, int columns, double number) {
        return new Value(rows, columns, new Constant(number));
    }

    /** New memory for row-major items. */
    static Value undefined(Operation operation, int rows, int columns) {
        Block block = operation.block((long) operation.items() * rows * columns);
        return new Value(rows, columns, new Stored(block, View.rowMajor(block.address(), rows, columns)));
    }

    /** New memory for one row-major matrix that all items share. */
    static Value undefinedForAll(Operation operation, int rows, int columns) {
        Block block = operation.block((long) rows * columns);
        return new Value(rows, columns, new Stored(block, new View(block.address(), 0, columns, 1)));
    }

    static Value map(Operation operation, Unary function, Value a) {
        return combine(operation, a.rows, a.columns, new Mapped(function, a));
    }

    static Value zip(Operation operation, Binary function, Value a, Value b) {
        int rows = Math.max(a.rows, b.rows);
        int columns = Math.max(a.columns, b.columns);
        return a.form instanceof Constant left && b.form instanceof Constant right
                ? constant(rows, columns, function.apply(left.number, right.number))
                : combine(operation, rows, columns, new Zipped(function, a, b));
    }

    /** For an order that {@link Triangles#fitsSharedMemory}. */
    static Value inverse(Value triangle) {
        return new Value(triangle.rows, triangle.columns, new Inverse(triangle));
    }

    private static Value combine(Operation operation, int rows, int columns, Form form) {
        for (Value operand : form.operands()) {
            // A vector costs less to compute again than to launch for, unless a matrix would repeat it.
            boolean repeated = Math.min(rows, columns) > 1 && (operand.rows < rows || operand.columns < columns);
            operand.prepare(operation, repeated);
        }
        for (Value operand : form.operands()) {
            if (leaves(form) > Formula.MAX_LEAVES || steps(form) > Formula.MAX_STEPS) {
                operand.settle(operation);
            }
        }
        return new Value(rows, columns, form);
    }

    /** Before it enters a formula. A matrix is stored for its second use. */
    private void prepare(Operation operation, boolean repeated) {
        if (repeated || form instanceof Inverse || (used && Math.min(rows, columns) > 1)) {
            settle(operation);
        }
        used = true;
    }

    private static int leaves(Form form) {
        int sum = 0;
        for (Value operand : form.operands()) {
            sum += leaves(operand.form);
        }
        return Math.max(1, sum);
    }

    private static int steps(Form form) {
        int sum = 1;
        for (Value operand : form.operands()) {
            sum += steps(operand.form);
        }
        return sum;
    }

    /** The triangle whose inverse this is, if that has not been computed. */
    @Nullable
    Value uninverted() {
        return form instanceof Inverse inverse ? inverse.triangle : null;
    }

    /** For a kernel that evaluates it on the way. */
    Formula formula(Operation operation) {
        prepare(operation, false);
        return appendTo(new Formula());
    }

    private Formula appendTo(Formula formula) {
        if (form instanceof Constant constant) {
            return formula.push(constant.number);
        } else if (form instanceof Stored stored) {
            return formula.push(stored.view.repeating(rows, columns));
        } else if (form instanceof Mapped mapped) {
            return mapped.a.appendTo(formula).map(mapped.function);
        }
        Zipped zipped = (Zipped) form;
        if (zipped.a.equals(zipped.b)) {
            return zipped.a.appendTo(formula).zip(Step.ZIP_WITH_ITSELF, zipped.function);
        }
        // The operand with more leaves goes first, which keeps the stack within log₂ of their number, plus 1.
        return leaves(zipped.a.form) >= leaves(zipped.b.form)
                ? zipped.b.appendTo(zipped.a.appendTo(formula)).zip(Step.ZIP, zipped.function)
                : zipped.a.appendTo(zipped.b.appendTo(formula)).zip(Step.ZIP_SWAPPED, zipped.function);
    }

    /** Computes what has been put off, so that it holds no operands. */
    void settle(Operation operation) {
        if (!form.operands().isEmpty()) {
            store(operation);
        }
    }

    /** The numbers in memory, with any steps. Like the next two it may launch, so call it before a launch is begun. */
    View view(Operation operation) {
        return form instanceof Stored stored ? stored.view : store(operation);
    }

    /** Row-major items, which may all be the same memory. */
    View rowMajor(Operation operation) {
        return form instanceof Stored stored && stored.view.isRowMajor(rows, columns)
                ? new View(stored.view.address(), stored.view.itemStep(), columns, 1)
                : store(operation);
    }

    /** Row-major items, one after another. */
    View dense(Operation operation) {
        return form instanceof Stored stored && isDense(stored.view, operation)
                ? View.rowMajor(stored.view.address(), rows, columns)
                : store(operation);
    }

    private boolean isDense(View view, Operation operation) {
        return view.isRowMajor(rows, columns) && (operation.items() == 1 || view.itemStep() == (long) rows * columns);
    }

    /** A grid of this value's entries, in the same memory. The offset and the steps count its row-major entries. */
    Value window(Operation operation, int offset, int rowStep, int columnStep, int height, int width) {
        if (form instanceof Constant constant) {
            return constant(height, width, constant.number);
        }
        View view = rowMajor(operation).window(offset, rowStep, columnStep);
        return new Value(height, width, new Stored(((Stored) form).block.retain(), view));
    }

    /** Whether it holds no memory for each item, so that a small window on it keeps nothing large alive. */
    boolean isSameForAllItems() {
        return form instanceof Constant || (form instanceof Stored stored && stored.view.itemStep() == 0);
    }

    /** Returns the same numbers in dense memory that no other holder sees: this value if it can, or else a copy. */
    Value forWriting(Operation operation) {
        if (holders == 1 && form instanceof Stored stored && !stored.block.isShared()) {
            dense(operation);
            return retain();
        }
        return copy(operation);
    }

    private View store(Operation operation) {
        Form stored = copy(operation).form;
        releaseForm();
        form = stored;
        return ((Stored) stored).view;
    }

    private Value copy(Operation operation) {
        Value copy = undefined(operation, rows, columns);
        try {
            View out = copy.view(operation);
            if (form instanceof Inverse inverse) {
                Triangles.solveInSharedMemory(
                        operation, inverse.triangle.view(operation), false, View.NONE, out, rows, rows);
            } else {
                appendTo(new Formula()).writeTo(operation, out, rows, columns);
            }
            return copy;
        } catch (RuntimeException e) {
            copy.release();
            throw e;
        }
    }

    Value retain() {
        holders++;
        return this;
    }

    void release() {
        if (--holders == 0) {
            releaseForm();
        }
    }

    private void releaseForm() {
        form.operands().forEach(Value::release);
        if (form instanceof Stored stored) {
            stored.block.release();
        }
    }
}
