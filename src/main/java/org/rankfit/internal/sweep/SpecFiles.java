package org.rankfit.internal.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.base.Words;
import org.rankfit.internal.io.BadCellException;
import org.rankfit.internal.io.JsonObject;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.WholeTable;
import org.rankfit.internal.simulate.Covariance;
import org.rankfit.internal.simulate.Hash;
import org.rankfit.internal.simulate.UserMatrix;

/** Reads the matrices that a spec names as files, or spells out as {"rows": [[…], …]}. */
final class SpecFiles {
    private final JsonObject json;
    private final @Nullable Path folder;
    private final List<String> notes = new ArrayList<>();

    SpecFiles(JsonObject json, @Nullable Path folder) {
        this.json = json;
        this.folder = folder;
    }

    List<String> notes() {
        return notes;
    }

    Covariance covariance(String key, @Nullable Object value) {
        for (Covariance known : List.of(Covariance.IDENTITY, Covariance.SQUARES)) {
            if (known.name().equals(value)) {
                return known;
            }
        }
        return Covariance.of(matrix(key, value, "identity, squares or a file"));
    }

    UserMatrix matrix(String key, @Nullable Object value) {
        return matrix(key, value, "a file");
    }

    private UserMatrix matrix(String key, @Nullable Object value, String expected) {
        if (value instanceof Map<?, ?> map) {
            Dense rows = map.get("rows") instanceof Dense given
                    ? given
                    : JsonObject.of(map, key).allowOnly(List.of("rows")).matrix("rows");
            return new UserMatrix(key.replaceAll("\\[.*", "") + "-" + Integer.toHexString((int) Hash.of(rows)), rows);
        }
        if (!(value instanceof String name)) {
            throw json.error(key + " must be " + expected + ", or a matrix written as {\"rows\": [[1, 0], [0, 1]]}");
        }
        Path file = folder != null && Files.exists(folder.resolve(name)) ? folder.resolve(name) : Path.of(name);
        if (!Files.exists(file) || Files.isDirectory(file)) {
            throw json.error(key + " must be " + expected + ", but there is no file " + Words.quote(name)
                    + (folder == null || file.isAbsolute() ? "" : " beside the spec or in the working folder"));
        }
        try {
            WholeTable table = WholeTable.read(file, TableOptions.DEFAULTS);
            notes.addAll(table.notes());
            return new UserMatrix(name, table.values());
        } catch (IllegalArgumentException e) {
            // A spec's matrix has no rows to spare.
            throw new IllegalArgumentException(
                    key + ": " + (e instanceof BadCellException cell ? cell.problem() : e.getMessage()), e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
