package org.rankfit.internal.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.io.NpyArray;
import org.rankfit.internal.io.Npz;

/** A model as a NumPy archive: its factors and other large arrays, and the remaining keys in model.json. */
final class ModelArchive {
    private static final String KEYS = "model.json";
    private static final String MODES = "modes";

    /** A matrix with more entries or rows than this is a member, not text. */
    private static final int MOST_TEXT_ENTRIES = 1 << 14;

    private ModelArchive() {}

    static void write(Path path, Model model) throws IOException {
        Factors factors = model.terms()
                .coefficients()
                .factors(model.host(), model.figures().rank());
        Map<String, @Nullable Object> json = ModelFile.write(model, true);
        json.put("left", NpyArray.matrix(factors.left()));
        json.put("right", NpyArray.matrix(factors.right()));
        json.put("intercept", NpyArray.vector(model.terms().intercept().values()));
        if (model.schema().isSystem()) {
            Modes modes = Modes.of(model);
            json.put("eigenvalues", NpyArray.complexVector(model.eigenvalues().block(0, 0, modes.count(), 2)));
            json.put(MODES, NpyArray.complexMatrix(modes.shapes(0, modes.count())));
        }
        json.replaceAll((key, value) -> value instanceof Dense matrix
                        && Math.max(matrix.rows(), matrix.values().length) > MOST_TEXT_ENTRIES
                        && matrix.isFinite()
                ? NpyArray.matrix(matrix)
                : value);
        Npz.write(path, KEYS, json);
    }

    /** The keys of either kind of file. The modes follow from the factors, so they are not read. */
    static JsonObject read(Path path) throws IOException {
        return Npz.readOrJson(path, KEYS, key -> !key.equals(MODES));
    }
}
