package org.rankfit.internal.cuda;

import static org.rankfit.internal.cuda.Fixtures.normals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rankfit.internal.seam.Batch;
import org.rankfit.internal.seam.Decompositions;
import org.rankfit.internal.seam.Reduction;
import org.rankfit.internal.seam.Unary;
import org.rankfit.internal.seam.Workspace;

/** Work that is put off and fused must give what the ejml backend gives step by step. */
class FormulaTest extends OnDevice {
    private static final int SIZE = 4;

    @Test
    void randomProgramsWithSharingAndOverwriting() {
        for (int seed = 0; seed < 150; seed++) {
            long fixed = seed;
            assertParity(1 + seed % 3, 1e-13, w -> randomProgram(w, new Random(fixed)));
        }
    }

    /** Every operand is square, a row, a column or a number, so any two combine. */
    private static Batch randomProgram(Workspace w, Random random) {
        List<Batch> made = new ArrayList<>(List.of(
                normals(w, SIZE, SIZE),
                w.share(normals(1, SIZE, SIZE).get(0)),
                normals(w, 1, SIZE),
                w.range(SIZE),
                w.filled(SIZE, SIZE, 0.5),
                normals(w, 1, 1)));
        Batch r = Decompositions.cholesky(normals(w, 9, SIZE).gram());
        for (int step = 0; step < 40; step++) {
            Batch a = made.get(random.nextBoolean() ? made.size() - 1 : random.nextInt(made.size()));
            Batch b = made.get(random.nextInt(made.size()));
            int choice = random.nextInt(13);
            if (choice == 0) {
                a.assign(a.rows() - 1, 0, b.block(0, b.columns() - 1, 1, 1));
            } else if (choice == 1) {
                w.scoped(() -> a.assign(a.times(0.5).plus(b.reduce(Reduction.MAX))));
            } else {
                made.add(w.keeping(() -> switch (choice) {
                    case 2 -> a.minus(b);
                    case 3 -> b.minus(a.times(0.5));
                    case 4 -> a.over(b.square().plus(1));
                    case 5 -> a.map(Unary.ABS).plus(1).sqrt().min(b);
                    case 6 -> a.transpose();
                    case 7 -> a.copy();
                    case 8 -> a.where(b.above(0.123), b);
                    case 9 -> a.reduceRows(Reduction.MIN);
                    case 10 -> a.rows() == SIZE ? Decompositions.solve(r, a) : Decompositions.invert(r);
                    case 11 -> a.plus(Decompositions.solveTransposed(r, w.range(SIZE)));
                    default -> a.block(0, 0, 1, a.columns());
                }));
            }
        }
        return made.stream()
                .map(w.filled(SIZE, SIZE, 0)::plus)
                .reduce(Batch::beside)
                .orElseThrow();
    }

    @Test
    void treesOfEveryDepth() {
        for (int depth = 1; depth < 7; depth++) {
            int levels = depth;
            assertParity(2, 1e-14, w -> tree(normals(w, 3, 5), levels, 1));
        }
    }

    private static Batch tree(Batch leaf, int depth, int number) {
        if (depth == 0) {
            return number % 3 == 0 ? leaf : leaf.workspace().filled(3, 5, number);
        }
        return tree(leaf, depth - 1, 2 * number).minus(tree(leaf, depth - 1, 2 * number + 1));
    }

    @Test
    void anInverseIsOfTheTriangleAsItWas() {
        assertParity(2, 1e-12, w -> {
            Batch r = Decompositions.cholesky(normals(w, 9, 5).gram());
            Batch inverse = Decompositions.invert(r);
            r.assign(0, 0, w.scalar(7));
            return inverse.times(Decompositions.spectralNorm(inverse)).plus(r);
        });
    }
}
