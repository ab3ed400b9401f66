package org.rankfit.internal.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.TableWriter;

/**
 * A system's modes as a person counts them: from 1, by descending modulus, with a complex pair as one mode and none for
 * the eigenvalue zero.
 */
public final class ModeTable {
    private final Model model;
    private final Dense eigenvalues;

    /** Each mode's row of the eigenvalues. */
    private final int[] rows;

    public ModeTable(Model model) {
        this.model = model;
        eigenvalues = model.eigenvalues();
        rows = IntStream.range(0, eigenvalues.rows())
                .takeWhile(i -> eigenvalues.get(i, 0) != 0 || eigenvalues.get(i, 1) != 0)
                .filter(i -> eigenvalues.get(i, 1) >= 0)
                .toArray();
    }

    public int size() {
        return rows.length;
    }

    /** That of mode {@code index} + 1, in the unit of the sample time. */
    public Pole pole(int index) {
        return new Pole(
                eigenvalues.get(rows[index], 0),
                eigenvalues.get(rows[index], 1),
                SampleTime.of(model).size());
    }

    /** A row for each mode. */
    public void writeEigenvalues(Path path) throws IOException {
        List<String> names = List.of("mode", "real", "imaginary", "modulus", "frequency", "damping");
        Dense table = new Dense(size(), names.size());
        for (int i = 0; i < size(); i++) {
            Pole pole = pole(i);
            double[] row = {i + 1, pole.real(), pole.imaginary(), pole.modulus(), pole.frequency(), pole.damping()};
            Blocks.put(table, i, 0, Blocks.row(row));
        }
        TableWriter.write(path, names, table);
    }

    /** A row for each state, and two columns for each mode. */
    public void writeShapes(Path path, Modes modes) throws IOException {
        Dense all = modes.shapes(0, modes.count());
        List<String> header = new ArrayList<>(List.of("state"));
        Dense table = new Dense(all.rows(), 2 * size());
        for (int i = 0; i < size(); i++) {
            header.add("mode" + (i + 1) + "_real");
            header.add("mode" + (i + 1) + "_imaginary");
            // A file of release 0.1 may hold rounding errors where an eigenvalue is zero by construction.
            Dense shape = rows[i] < modes.count() ? Blocks.columns(all, 2 * rows[i], 2) : modes.shape(rows[i]);
            Blocks.put(table, 0, 2 * i, shape);
        }
        TableWriter.write(path, header, row -> List.of(model.schema().targets().get(row)), table);
    }
}
