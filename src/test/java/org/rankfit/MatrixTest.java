package org.rankfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;

class MatrixTest {
    @Test
    void sharesNoArrayWithItsCaller() {
        double[][] rows = {{1, 2}, {3, 4}};
        Matrix matrix = Matrix.of(rows);
        rows[0][0] = 9;
        matrix.toArray()[0][1] = 9;
        matrix.toRowMajor()[2] = 9;
        matrix.toEjml().set(1, 1, 9);
        assertEquals(Matrix.ofRowMajor(2, 2, new double[] {1, 2, 3, 4}), matrix);
        assertEquals(matrix, Matrix.fromEjml(matrix.toEjml()));
    }

    @Test
    void raggedRowsAreNamed() {
        var error = assertThrows(IllegalArgumentException.class, () -> Matrix.of(new double[][] {{1, 2}, {3}}));
        assertEquals("rows must have equal lengths, but row 0 has 2 values and row 1 has 1", error.getMessage());
    }

    @Test
    void aColumnPastTheEndDoesNotWrapToTheNextRow() {
        Matrix matrix = Matrix.of(new double[][] {{1, 2}, {3, 4}});
        assertThrows(IndexOutOfBoundsException.class, () -> matrix.get(0, 2));
    }
}
