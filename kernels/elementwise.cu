// Filling, copying and arithmetic, one thread an entry. Thresholding is GREATER followed by MASK.
#include "common.cuh"

// In the order of the Java enums of the same names.
enum Unary { ABS, SQRT, LOG, EXP, BINADE };
enum Binary { ADD, SUBTRACT, MULTIPLY, DIVIDE, MIN, MAX, GREATER, MASK };

// Numbers that travel with the launch, which unlike a copy does not wait for the device.
struct Literal {
    double values[128];
};

KERNEL fill(double value, double* out, Index count) {
    FOR_GRID(i, count) out[i] = value;
}

KERNEL repeat_literal(Literal literal, Index period, double* out, Index count) {
    FOR_GRID(i, count) out[i] = literal.values[i % period];
}

KERNEL copy(View from, View to, Index rows, Index columns, Index count) {
    FOR_GRID(i, count) {
        const Entry entry = locate(i, rows, columns);
        at(to, entry) = at(from, entry);
    }
}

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

KERNEL map(Index function, const double* a, double* out, Index count) {
    FOR_GRID(i, count) out[i] = apply((Unary)function, a[i]);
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

// An operand with no data is the constant that follows it.
KERNEL zip(Index function, View a, double aConstant, View b, double bConstant, double* out, Index rows, Index columns,
           Index count) {
    FOR_GRID(i, count) {
        const Entry entry = locate(i, rows, columns);
        out[i] = apply((Binary)function, a.data ? at(a, entry) : aConstant, b.data ? at(b, entry) : bConstant);
    }
}
