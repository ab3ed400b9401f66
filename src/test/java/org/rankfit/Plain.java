package org.rankfit;

import java.util.function.ToDoubleBiFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/** EJML's arithmetic as expressions, for the formulas that results are checked against. */
record Plain(DMatrixRMaj entries) {
    /** Thin, with descending values on the diagonal of s. */
    record Svd(Plain u, Plain s, Plain v) {}

    static Plain filled(int rows, int columns, ToDoubleBiFunction<Integer, Integer> entry) {
        DMatrixRMaj entries = new DMatrixRMaj(rows, columns);
        for (int i = 0; i < rows * columns; i++) {
            entries.set(i, entry.applyAsDouble(i / columns, i % columns));
        }
        return new Plain(entries);
    }

    double get(int row, int column) {
        return entries.get(row, column);
    }

    Plain rows(int from, int to) {
        return new Plain(CommonOps_DDRM.extract(entries, from, to, 0, entries.numCols));
    }

    Plain columns(int from, int to) {
        return new Plain(CommonOps_DDRM.extract(entries, 0, entries.numRows, from, to));
    }

    Plain transpose() {
        return new Plain(CommonOps_DDRM.transpose(entries, null));
    }

    Plain dot(Plain other) {
        return new Plain(CommonOps_DDRM.mult(entries, other.entries, null));
    }

    Plain plus(double multiple, Plain other) {
        return new Plain(CommonOps_DDRM.add(entries, multiple, other.entries, null));
    }

    Plain minus(Plain other) {
        return plus(-1, other);
    }

    Plain centred() {
        DMatrixRMaj sums = CommonOps_DDRM.sumCols(entries, null);
        return filled(entries.numRows, entries.numCols, (i, j) -> get(i, j) - sums.get(j) / entries.numRows);
    }

    double norm() {
        return NormOps_DDRM.normF(entries);
    }

    Svd svd() {
        SingularValueDecomposition_F64<DMatrixRMaj> svd = DecompositionFactory_DDRM.svd(true, true, true);
        svd.decompose(entries.copy());
        DMatrixRMaj u = svd.getU(null, false);
        DMatrixRMaj s = svd.getW(null);
        DMatrixRMaj v = svd.getV(null, false);
        SingularOps_DDRM.descendingOrder(u, false, s, v, false);
        return new Svd(new Plain(u), new Plain(s), new Plain(v));
    }
}
