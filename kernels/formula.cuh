// A chain of elementwise operations, which travels with a launch and runs in registers. All threads take the same
// branches, and no chain needs a compilation of its own.
#pragma once

#include "common.cuh"

// In the order of the Java enums of the same names.
enum Unary { ABS, SQRT, LOG, EXP, BINADE };
enum Binary { ADD, SUBTRACT, MULTIPLY, DIVIDE, MIN, MAX, GREATER, MASK };
enum Step { PUSH, MAP, ZIP, ZIP_SWAPPED, ZIP_WITH_ITSELF };

// A leaf with no data is its constant.
struct Leaf {
    View view;
    double constant;
};

// In postfix order. A step is a byte: 16 * Step + function. Each PUSH takes the next leaf.
struct Formula {
    Index length;
    unsigned char steps[32];
    Leaf leaves[12];
};

DEVICE double apply(Unary function, double x) {
    switch (function) {
        case ABS: return fabs(x);
        case SQRT: return sqrt(x);
        case LOG: return log(x);
        case EXP: return exp(x);
        case BINADE: return binade(x);
    }
    return notANumber();
}

DEVICE double apply(Binary function, double a, double b) {
    switch (function) {
        case ADD: return a + b;
        case SUBTRACT: return a - b;
        case MULTIPLY: return a * b;
        case DIVIDE: return a / b;
        case MIN: return smaller(a, b);
        case MAX: return larger(a, b);
        case GREATER: return a > b ? 1 : a <= b ? 0 : notANumber();
        case MASK: return b == 0 ? 0 : a * b;
    }
    return notANumber();
}

// With the deeper operand first, a stack of four serves up to 15 leaves.
DEVICE double valueOf(const Formula& formula, Entry entry) {
    double top = 0, second = 0, third = 0, fourth = 0;
#pragma unroll 1
    for (int i = 0, pushed = 0; i < (int)formula.length; i++) {
        const int step = formula.steps[i] / 16, function = formula.steps[i] % 16;
        if (step == PUSH) {
            const Leaf& leaf = formula.leaves[pushed++];
            fourth = third, third = second, second = top;
            top = leaf.view.data ? at(leaf.view, entry) : leaf.constant;
        } else if (step == MAP) {
            top = apply((Unary)function, top);
        } else {
            top = apply((Binary)function, step == ZIP ? second : top, step == ZIP_SWAPPED ? second : top);
            if (step != ZIP_WITH_ITSELF) second = third, third = fourth;
        }
    }
    return top;
}
