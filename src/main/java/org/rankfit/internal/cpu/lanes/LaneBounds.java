package org.rankfit.internal.cpu.lanes;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.rankfit.internal.cpu.lanes.Lanes.D;
import static org.rankfit.internal.cpu.lanes.Lanes.L;
import static org.rankfit.internal.cpu.lanes.Lanes.at;

import jdk.incubator.vector.DoubleVector;
import org.rankfit.internal.cpu.InverseNormBounds;

/** {@link InverseNormBounds.Elimination} on a group. */
final class LaneBounds {
    private LaneBounds() {}

    static void eliminate(double[] r, int pivot, int step, double[] pairs, int from, int direction, int count) {
        int i = at(pivot);
        int j = at(from);
        DoubleVector diagonal = fromArray(D, r, i);
        DoubleVector x = fromArray(D, pairs, j).div(diagonal);
        DoubleVector y = fromArray(D, pairs, j + L).div(diagonal.abs());
        x.intoArray(pairs, j);
        y.intoArray(pairs, j + L);
        x = x.neg();
        for (int k = 0; k < count; k++) {
            i += step * L;
            j += direction * L;
            DoubleVector entry = fromArray(D, r, i);
            entry.fma(x, fromArray(D, pairs, j)).intoArray(pairs, j);
            entry.abs().fma(y, fromArray(D, pairs, j + L)).intoArray(pairs, j + L);
        }
    }
}
