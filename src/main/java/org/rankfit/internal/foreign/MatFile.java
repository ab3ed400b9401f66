package org.rankfit.internal.foreign;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Words;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;

/** One variable of a MATLAB file of version 5 to 7. The format stores columns, so the variable is read whole. */
public final class MatFile implements Variable {
    private static final String SAVE_PLAINLY = "save it as a plain real matrix";
    private static final String SAVE_STREAMABLE = "save it as CSV or .npy, which are streamed";
    private static final Set<MatlabType> NOT_NUMBERS = EnumSet.of(
            MatlabType.Cell,
            MatlabType.Structure,
            MatlabType.Object,
            MatlabType.Character,
            MatlabType.Function,
            MatlabType.Opaque);

    private static final int HEADER_BYTES = 128;
    private static final int TAG_BYTES = 8;
    private static final int COMPRESSED = 15;

    private final Matrix matrix;

    private MatFile(Matrix matrix) {
        this.matrix = matrix;
    }

    /** Reads the named variable, or the only one that holds numbers. */
    public static Variable read(Path file, @Nullable String name) {
        try {
            List<Mat5Reader.EntryHeader> headers = new ArrayList<>();
            Map<String, Long> places = new HashMap<>();
            read(file, (header, place) -> {
                headers.add(header);
                places.put(header.getName(), place);
                return false;
            });
            String chosen = choose(name, headers);
            Mat5File content = read(file, (header, place) -> header.getName().equals(chosen));
            verify(file, content.getByteOrder(), places.getOrDefault(chosen, 0L));
            return new MatFile(content.getMatrix(chosen));
        } catch (IOException | RuntimeException e) {
            throw Refusal.of(".mat file", e);
        }
    }

    @Override
    public int rows() {
        return matrix.getNumRows();
    }

    @Override
    public int columns() {
        return matrix.getNumCols();
    }

    @Override
    public double get(int row, int column) {
        return matrix.getDouble(row, column);
    }

    /** {@code wanted} also gets a position in the file that lies in the variable, or at its end. */
    private static Mat5File read(Path file, BiPredicate<Mat5Reader.EntryHeader, Long> wanted) throws IOException {
        try (Source source = Sources.openStreamingFile(file.toFile())) {
            return Mat5.newReader(source)
                    .setBufferAllocator(new Allowance())
                    .disableSubsystemProcessing()
                    .setEntryFilter(header -> wanted.test(header, source.getPosition()))
                    .readMat();
        }
    }

    /** The library stops unpacking at the last value, and so before the checksum. */
    private static void verify(Path file, ByteOrder order, long place) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            long end = HEADER_BYTES;
            long skipped = HEADER_BYTES;
            ByteBuffer tag;
            do {
                in.skipNBytes(skipped);
                tag = ByteBuffer.wrap(in.readNBytes(TAG_BYTES)).order(order);
                skipped = Integer.toUnsignedLong(tag.getInt(Integer.BYTES));
                end += TAG_BYTES + skipped;
            } while (end < place);
            if (tag.getInt(0) == COMPRESSED) {
                try (InputStream unpacked = new InflaterInputStream(in)) {
                    Limits.requireHeld("the variable", (double) unpacked.skip(Limits.held() + 1), SAVE_STREAMABLE);
                }
            }
        }
    }

    private static String choose(@Nullable String name, List<Mat5Reader.EntryHeader> headers) {
        List<String> names = headers.stream()
                .filter(header -> !header.getName().isEmpty())
                .filter(header -> !NOT_NUMBERS.contains(header.getType())
                        || header.getName().equals(name))
                .map(Mat5Reader.EntryHeader::getName)
                .toList();
        if (names.isEmpty()) {
            throw new Refusal(
                    "no variable is a matrix of numbers; if yours is a table, struct or cell array, " + SAVE_PLAINLY);
        }
        String chosen = Members.variable(name, names);
        headers.stream().filter(header -> header.getName().equals(chosen)).forEach(MatFile::requireMatrix);
        return chosen;
    }

    private static void requireMatrix(Mat5Reader.EntryHeader header) {
        String subject = "the variable " + Words.quote(header.getName());
        int[] sizes = header.getDimensions();
        if (NOT_NUMBERS.contains(header.getType()) || header.isComplex()) {
            throw new Refusal(subject + " is " + (header.isComplex() ? "complex" : "of the class " + header.getType())
                    + "; " + SAVE_PLAINLY);
        }
        if (sizes.length != 2 || sizes[0] < 1 || sizes[1] < 1) {
            throw new Refusal(subject + " must have rows and columns, but its size is " + Arrays.toString(sizes));
        }
        Limits.requireHeld(subject, (double) Double.BYTES * sizes[0] * sizes[1], SAVE_STREAMABLE);
    }

    /** Counts what the reader takes, whatever the headers promised. */
    private static final class Allowance implements BufferAllocator {
        private long taken;

        @Override
        public ByteBuffer allocate(int bytes) {
            taken += Integer.toUnsignedLong(bytes);
            Limits.requireHeld("the variable", (double) taken, SAVE_STREAMABLE);
            return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }
}
