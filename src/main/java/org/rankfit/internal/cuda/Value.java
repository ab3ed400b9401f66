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

    /**
     * R⁻¹ b or R⁻ᵀ b, or with no b the inverse. Its kernel also runs the formula that it ends up in, and of an inverse
     * often only the norm is wanted.
     */
    private record Solved(
            Value triangle, boolean transposed, @Nullable Value b) implements Form {
        @Override
        public List<Value> operands() {
            return b == null ? List.of(triangle) : List.of(triangle, b);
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

    /** For sizes at which {@link Triangles#fitsSharedMemory}. Without b it is the inverse. */
    static Value solved(Operation operation, Value triangle, boolean transposed, @Nullable Value b) {
        Solved form = new Solved(triangle, transposed, b);
        form.operands().forEach(operand -> operand.view(operation));
        return new Value(triangle.rows, b == null ? triangle.rows : b.columns, form);
    }

    private static Value combine(Operation operation, int rows, int columns, Form form) {
        boolean solves = false;
        for (Value operand : form.operands()) {
            boolean repeated = operand.rows < rows || operand.columns < columns;
            // A vector costs less to compute again than to launch for, unless a matrix would repeat it.
            operand.prepare(
                    operation, operand.solve() != null ? repeated || solves : repeated && Math.min(rows, columns) > 1);
            solves |= operand.solve() != null;
        }
        for (Value operand : form.operands()) {
            if (leaves(form) > Formula.MAX_LEAVES || steps(form) > Formula.MAX_STEPS) {
                operand.settle(operation);
            }
        }
        return new Value(rows, columns, form);
    }

    /** Before it enters a formula. A matrix or a solve is stored for its second use. */
    private void prepare(Operation operation, boolean store) {
        if (store || (used && (Math.min(rows, columns) > 1 || solve() != null))) {
            settle(operation);
        }
        used = true;
    }

    /** The operands within a formula, in which a solve is a leaf. */
    private static List<Value> branches(Form form) {
        return form instanceof Solved ? List.of() : form.operands();
    }

    private static int leaves(Form form) {
        int sum = 0;
        for (Value operand : branches(form)) {
            sum += leaves(operand.form);
        }
        return Math.max(1, sum);
    }

    private static int steps(Form form) {
        int sum = 1;
        for (Value operand : branches(form)) {
            sum += steps(operand.form);
        }
        return sum;
    }

    /** The solve that it waits for. A formula has at most one, of its own shape. */
    private @Nullable Solved solve() {
        Solved found = form instanceof Solved solved ? solved : null;
        for (Value operand : branches(form)) {
            found = found != null ? found : operand.solve();
        }
        return found;
    }

    /** The triangle whose inverse this is, if that has not been computed. */
    @Nullable
    Value uninverted() {
        return form instanceof Solved solved && solved.b == null ? solved.triangle : null;
    }

    /** For a kernel that evaluates it on the way. */
    Formula formula(Operation operation) {
        prepare(operation, solve() != null);
        return appendTo(new Formula(), View.NONE);
    }

    private Formula appendTo(Formula formula, View solution) {
        if (form instanceof Solved) {
            return formula.push(solution);
        } else if (form instanceof Constant constant) {
            return formula.push(constant.number);
        } else if (form instanceof Stored stored) {
            return formula.push(stored.view.repeating(rows, columns));
        } else if (form instanceof Mapped mapped) {
            return mapped.a.appendTo(formula, solution).map(mapped.function);
        }
        Zipped zipped = (Zipped) form;
        if (zipped.a.equals(zipped.b)) {
            return zipped.a.appendTo(formula, solution).zip(Step.ZIP_WITH_ITSELF, zipped.function);
        }
        // The operand with more leaves goes first, which keeps the stack within log₂ of their number, plus 1.
        return leaves(zipped.a.form) >= leaves(zipped.b.form)
                ? zipped.b
                        .appendTo(zipped.a.appendTo(formula, solution), solution)
                        .zip(Step.ZIP, zipped.function)
                : zipped.a
                        .appendTo(zipped.b.appendTo(formula, solution), solution)
                        .zip(Step.ZIP_SWAPPED, zipped.function);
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
            Formula formula = appendTo(new Formula(), out);
            Solved solved = solve();
            if (solved == null) {
                formula.writeTo(operation, out, rows, columns);
            } else {
                View r = solved.triangle.view(operation);
                View b = solved.b == null ? View.NONE : solved.b.view(operation);
                Triangles.solveInSharedMemory(operation, r, solved.transposed, b, formula, out, rows, columns);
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
