package org.rankfit.internal.foreign;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.rankfit.internal.base.Dense;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** Writes a MATLAB file of version 5. */
public final class MatWriter {
    private MatWriter() {}

    /** Each list of words becomes a column of cells. */
    public static void write(OutputStream out, Map<String, Dense> matrices, Map<String, List<String>> words)
            throws IOException {
        try (Mat5File file = Mat5.newMatFile()) {
            matrices.forEach((name, matrix) -> file.addArray(name, matrix(matrix)));
            words.forEach((name, list) -> file.addArray(name, cells(list)));
            ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(file.getUncompressedSerializedSize()));
            try (Sink sink = Sinks.wrap(bytes)) {
                Mat5.newWriter(sink).setDeflateLevel(0).writeMat(file);
                out.write(bytes.array(), 0, (int) sink.position());
            }
        }
    }

    private static Matrix matrix(Dense dense) {
        Matrix matrix = Mat5.newMatrix(dense.rows(), dense.columns());
        for (int i = 0; i < dense.rows(); i++) {
            for (int j = 0; j < dense.columns(); j++) {
                matrix.setDouble(i, j, dense.get(i, j));
            }
        }
        return matrix;
    }

    private static Cell cells(List<String> words) {
        Cell cells = Mat5.newCell(words.size(), 1);
        for (int i = 0; i < words.size(); i++) {
            cells.set(i, Mat5.newString(words.get(i)));
        }
        return cells;
    }
}
