package org.rankfit.internal.model;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.JsonObject;

/** Something that only some models have, with its keys in the model file. {@link ModelFile} lists the readers. */
public interface Part extends Serializable {
    /** Adds its keys. In an archive, a large {@code Dense} among them becomes a member, and is read like any key. */
    void write(Map<String, @Nullable Object> json);

    /** The first format whose readers understand a model with this part. It is 1 if they may skip it. */
    default int format() {
        return 1;
    }

    /** Reads one kind of part. */
    @FunctionalInterface
    interface Reader {
        /** Returns null if the file has none. The model has the parts that were read before. */
        @Nullable
        Part read(JsonObject json, Model model);
    }
}
