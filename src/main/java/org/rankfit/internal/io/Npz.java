package org.rankfit.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;

/** A JSON object whose large arrays lie beside it in a NumPy archive: a zip file with a member KEY.npy for each. */
public final class Npz {
    private static final String ARRAY = ".npy";

    /** The same content gives the same bytes. */
    private static final LocalDateTime NO_TIME = LocalDateTime.of(1980, 1, 2, 0, 0);

    private Npz() {}

    /** Writes atomically, without compression. Each {@link NpyArray} becomes a member, and the rest {@code member}. */
    public static void write(Path path, String member, Map<String, @Nullable Object> values) throws IOException {
        Map<String, @Nullable Object> rest = new LinkedHashMap<>(values);
        rest.values().removeIf(value -> value instanceof NpyArray);
        byte[] json = Json.toText(rest).getBytes(UTF_8);
        AtomicFile.write(path, out -> {
            try (ZipOutputStream zip = new ZipOutputStream(out)) {
                for (Map.Entry<String, @Nullable Object> entry : values.entrySet()) {
                    if (entry.getValue() instanceof NpyArray array) {
                        store(zip, entry.getKey() + ARRAY, array.bytes(), array::writeTo);
                    }
                }
                // Last, so that a file that has it has all.
                store(zip, member, json.length, text -> text.write(json));
            }
        });
    }

    private static void store(ZipOutputStream zip, String name, long size, AtomicFile.Content content)
            throws IOException {
        CRC32 checksum = new CRC32();
        content.writeTo(new CheckedOutputStream(OutputStream.nullOutputStream(), checksum));
        ZipEntry entry = new ZipEntry(name);
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(size);
        entry.setCrc(checksum.getValue());
        entry.setTimeLocal(NO_TIME);
        zip.putNextEntry(entry);
        content.writeTo(zip);
        zip.closeEntry();
    }

    /**
     * Reads an archive or plain JSON, told apart by content. An array comes as a {@code Dense}, with a vector as a
     * column and a complex number as two entries.
     *
     * @param wanted whether to read the array with this key
     */
    public static JsonObject readOrJson(Path path, String member, Predicate<String> wanted) throws IOException {
        try (Source source = Source.open(path)) {
            byte[] magic = source.peek(2);
            if (magic.length < 2 || magic[0] != 'P' || magic[1] != 'K') {
                return JsonObject.of(Json.read(source, source.name()), source.name());
            }
            try (ZipInputStream zip = new ZipInputStream(source)) {
                return read(source, zip, member, wanted);
            } catch (EOFException | ZipException e) {
                throw source.error("the archive is truncated or damaged; copy or save it again");
            }
        }
    }

    private static JsonObject read(Source source, ZipInputStream zip, String member, Predicate<String> wanted)
            throws IOException {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        boolean complete = false;
        for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
            String name = entry.getName();
            String key = name.substring(0, Math.max(0, name.length() - ARRAY.length()));
            if (name.equals(member)) {
                Object json = Json.read(new ByteArrayInputStream(zip.readAllBytes()), source.name() + ", " + name);
                JsonObject.of(json, source.name()).asMap().forEach(values::putIfAbsent);
                complete = true;
            } else if (name.endsWith(ARRAY) && wanted.test(key)) {
                Dense array = NpyArray.read(zip, source.name() + ", " + name);
                // A damaged entry fails its checksum here, before it can be blamed for not being finite.
                zip.closeEntry();
                Checks.finite(source.name() + ", " + name, array);
                values.put(key, array);
            }
        }
        if (!complete) {
            throw source.error(
                    "the archive has no " + member + ": it is truncated or damaged, or is not a rankfit model");
        }
        return JsonObject.of(values, source.name());
    }
}
