// Filling, copying and arithmetic, one thread an entry.
#include "formula.cuh"

// Numbers that travel with the launch, which unlike a copy does not wait for the device.
struct Literal {
    double values[128];
};

KERNEL place_literal(Literal literal, double* out, Index count) {
    FOR_GRID(i, count) out[i] = literal.values[i];
}

KERNEL evaluate(Formula formula, View to, Index rows, Index columns, Index count) {
    FOR_GRID(i, count) {
        const Entry entry = locate(i, rows, columns);
        at(to, entry) = valueOf(formula, entry);
    }
}

// Fills the lower triangle of each row-major item from the upper one.
KERNEL mirror(double* a, Index order, Index count) {
    FOR_GRID(i, count) {
        const Entry entry = locate(i, order, order);
        if (entry.column < entry.row) a[i] = a[(entry.item * order + entry.column) * order + entry.row];
    }
}

// Writes the rows sqrt(w) [1 | x - anchor | y - anchor]. There may be no weights.
KERNEL centre_rows(const double* x, const double* y, const double* weights, const double* anchor, Index dx, Index dy,
                   double* out, Index count) {
    FOR_GRID(i, count) {
        const Index row = i / (1 + dx + dy), j = i % (1 + dx + dy) - 1;
        const double centred = j < 0 ? 1 : (j < dx ? x[row * dx + j] : y[row * dy + j - dx]) - anchor[j];
        out[i] = weights ? sqrt(weights[row]) * centred : centred;
    }
}
