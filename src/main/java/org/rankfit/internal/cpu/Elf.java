package org.rankfit.internal.cpu;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Makes a copy of a 64-bit Linux library private, by three changes to its dynamic section that move no byte.
 *
 * <ul>
 *   <li>It gets another name. The loader takes libraries of one name for the same library, and so would hand ours to
 *       the system's libblas, which expects the system's OpenBLAS.
 *   <li>It binds to its own symbols first, where it would bind to those of any BLAS that was loaded globally.
 *   <li>It loses its destructors. That of OpenBLAS joins its threads, and can wait for ever during a threaded call.
 * </ul>
 */
final class Elf {
    /** Takes the place of "lib". */
    private static final String PRIVATE_PREFIX = "rkf";

    private static final int PT_LOAD = 1;
    private static final int PT_DYNAMIC = 2;
    private static final long DT_NEEDED = 1;
    private static final long DT_STRTAB = 5;
    private static final long DT_SONAME = 14;
    private static final long DT_SYMBOLIC = 16;
    private static final long DT_FINI_ARRAY = 26;
    private static final int ENTRY_BYTES = 16;

    private record Segment(int type, long offset, long address, long bytes) {}

    private record Entry(long offset, long tag, long value) {}

    private final FileChannel image;
    private final List<Segment> segments = new ArrayList<>();
    private final List<Entry> entries = new ArrayList<>();

    private Elf(FileChannel image) throws IOException {
        this.image = image;
        // In Elf64_Ehdr, e_phoff is at 32, e_phentsize at 54 and e_phnum at 56.
        ByteBuffer header = read(0, 64);
        for (long i = 0; i < header.getShort(56); i++) {
            ByteBuffer row = read(header.getLong(32) + i * header.getShort(54), 40);
            Segment segment = new Segment(row.getInt(0), row.getLong(8), row.getLong(16), row.getLong(32));
            segments.add(segment);
            for (long at = 0; segment.type() == PT_DYNAMIC && at < segment.bytes(); at += ENTRY_BYTES) {
                ByteBuffer entry = read(segment.offset() + at, ENTRY_BYTES);
                entries.add(new Entry(segment.offset() + at, entry.getLong(0), entry.getLong(8)));
            }
        }
    }

    /** Changes {@code image} in place. The libraries of {@code family} are renamed wherever it names them. */
    static void makePrivate(FileChannel image, Collection<String> family) throws IOException {
        Elf elf = new Elf(image);
        long strings = elf.offsetOf(elf.entry(DT_STRTAB).value());
        for (Entry entry : elf.entries) {
            if ((entry.tag() == DT_NEEDED || entry.tag() == DT_SONAME)
                    && family.contains(elf.string(strings + entry.value()))) {
                image.write(US_ASCII.encode(PRIVATE_PREFIX), strings + entry.value());
            }
        }
        image.write(
                bytes(Long.BYTES).putLong(0, DT_SYMBOLIC),
                elf.entry(DT_FINI_ARRAY).offset());
    }

    private Entry entry(long tag) throws IOException {
        return entries.stream()
                .filter(entry -> entry.tag() == tag)
                .findFirst()
                .orElseThrow(() -> new IOException("the library has no dynamic entry of type " + tag));
    }

    private long offsetOf(long address) throws IOException {
        for (Segment segment : segments) {
            long inside = address - segment.address();
            if (segment.type() == PT_LOAD && inside >= 0 && inside < segment.bytes()) {
                return segment.offset() + inside;
            }
        }
        throw new IOException("the library has no segment at " + address);
    }

    private String string(long start) throws IOException {
        StringBuilder text = new StringBuilder();
        for (byte next = read(start, 1).get(0);
                next != 0;
                next = read(start + text.length(), 1).get(0)) {
            text.append((char) next);
        }
        return text.toString();
    }

    private ByteBuffer read(long offset, int count) throws IOException {
        ByteBuffer buffer = bytes(count);
        while (buffer.hasRemaining()) {
            if (image.read(buffer, offset + buffer.position()) < 0) {
                throw new EOFException("the library ends at " + image.size() + " bytes");
            }
        }
        return buffer;
    }

    private static ByteBuffer bytes(int count) {
        return ByteBuffer.allocate(count).order(ByteOrder.LITTLE_ENDIAN);
    }
}
