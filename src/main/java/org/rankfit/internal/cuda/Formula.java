package org.rankfit.internal.cuda;

import java.util.ArrayList;
import java.util.List;
import org.rankfit.internal.seam.Binary;
import org.rankfit.internal.seam.Unary;

/** A chain of elementwise operations in postfix order, as the struct of the same name in formula.cuh holds it. */
@SuppressWarnings("EnumOrdinal") // A test holds the kernels' enums to the same order.
final class Formula {
    static final int MAX_STEPS = 32;
    static final int MAX_LEAVES = 12;

    /** What a step does to the stack. */
    enum Step {
        PUSH,
        MAP,
        ZIP,
        ZIP_SWAPPED,
        ZIP_WITH_ITSELF
    }

    private record Leaf(View view, double constant) {}

    private static final Leaf UNUSED = new Leaf(View.NONE, 0);

    private final long[] steps = new long[MAX_STEPS / Long.BYTES];
    private final List<Leaf> leaves = new ArrayList<>();
    private int length;

    static Formula of(View view) {
        return new Formula().push(view);
    }

    Formula push(View view) {
        leaves.add(new Leaf(view, 0));
        return add(Step.PUSH, 0);
    }

    Formula push(double constant) {
        leaves.add(new Leaf(View.NONE, constant));
        return add(Step.PUSH, 0);
    }

    Formula map(Unary function) {
        return add(Step.MAP, function.ordinal());
    }

    Formula zip(Step step, Binary function) {
        return add(step, function.ordinal());
    }

    private Formula add(Step step, int function) {
        steps[length / Long.BYTES] |= (16L * step.ordinal() + function) << (length % Long.BYTES * Byte.SIZE);
        length++;
        return this;
    }

    void addTo(Launch launch) {
        launch.with(length).with(steps);
        for (int i = 0; i < MAX_LEAVES; i++) {
            Leaf leaf = i < leaves.size() ? leaves.get(i) : UNUSED;
            launch.with(leaf.view).withNumbers(leaf.constant);
        }
    }

    /** Evaluates it on a rows × columns grid of every item. */
    void writeTo(Operation operation, View out, int rows, int columns) {
        operation
                .launch(Kernel.EVALUATE)
                .with(this)
                .with(out)
                .with(rows, columns)
                .over((long) operation.items() * rows * columns);
    }
}
