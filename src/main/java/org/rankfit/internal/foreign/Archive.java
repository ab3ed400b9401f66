package org.rankfit.internal.foreign;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A zip archive: a workbook, NumPy's .npz, or tables that were packed for download. */
public final class Archive implements Closeable {
    private static final String FORMAT = "zip archive, .xlsx or .npz file";

    private final ZipFile zip;

    public Archive(Path file) {
        try {
            // The code page of names that are not marked as UTF-8.
            zip = new ZipFile(file.toFile(), Charset.forName("IBM437"));
        } catch (IOException e) {
            throw Refusal.of(FORMAT, e);
        }
    }

    /** Whether it is an Excel workbook. Other programs' documents are refused. */
    public boolean isWorkbook() {
        if (has("mimetype") || has("xl/workbook.bin")) {
            throw new Refusal("this file is an .ods or .xlsb workbook; save the table as .xlsx or CSV");
        }
        return has("[Content_Types].xml");
    }

    /** The named array or table, or the only one. */
    public ZipEntry member(@Nullable String name) {
        List<ZipEntry> members = entries().stream()
                .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("__MACOSX/"))
                .toList();
        List<String> names = members.stream()
                .map(entry -> entry.getName().replaceFirst("\\.npy$", ""))
                .toList();
        return members.get(names.indexOf(Members.variable(name, names)));
    }

    /** A member's bytes, which are refused once they exceed its stated size or end with the wrong checksum. */
    public InputStream open(ZipEntry member) throws IOException {
        return new CheckedInputStream(zip.getInputStream(member), new CRC32()) {
            private long delivered;

            @Override
            public int read(byte[] bytes, int offset, int length) {
                try {
                    int count = super.read(bytes, offset, length);
                    delivered += Math.max(count, 0);
                    if (delivered > member.getSize()
                            || (count < 0 && getChecksum().getValue() != member.getCrc())) {
                        throw new ZipException("the size or checksum of " + member.getName() + " is wrong");
                    }
                    return count;
                } catch (IOException e) {
                    throw Refusal.of(FORMAT, e);
                }
            }
        };
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    List<ZipEntry> entries() {
        return zip.stream().map(ZipEntry.class::cast).toList();
    }

    private boolean has(String name) {
        return zip.getEntry(name) != null;
    }
}
