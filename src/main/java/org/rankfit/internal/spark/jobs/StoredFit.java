package org.rankfit.internal.spark.jobs;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.rankfit.Fit;

/**
 * What a Pipeline's model saves beside its parameters: its .npz file as lines of text, which go to any file system that
 * Spark can write. A line holds the number of a piece, the kind of the prediction and the piece in Base64.
 *
 * @param prediction the kind of the column that the model adds
 */
public record StoredFit(Fit fit, ColumnKind prediction) {
    private static final int PIECE_BYTES = 1 << 20;

    public void write(SparkSession spark, String folder) {
        List<String> lines = throughFile(file -> {
            fit.save(file);
            List<String> pieces = new ArrayList<>();
            try (InputStream in = Files.newInputStream(file)) {
                for (byte[] piece = in.readNBytes(PIECE_BYTES); piece.length > 0; piece = in.readNBytes(PIECE_BYTES)) {
                    pieces.add(pieces.size() + " " + prediction + " "
                            + Base64.getEncoder().encodeToString(piece));
                }
            }
            return pieces;
        });
        spark.createDataset(lines, Encoders.STRING()).write().text(folder);
    }

    public static StoredFit read(SparkSession spark, String folder) {
        List<String[]> pieces = spark.read().textFile(folder).collectAsList().stream()
                .map(line -> line.split(" ", -1))
                .sorted(Comparator.comparingInt(parts -> Integer.parseInt(parts[0])))
                .toList();
        if (pieces.isEmpty() || pieces.stream().anyMatch(parts -> parts.length != 3)) {
            throw new IllegalArgumentException(folder + " holds no whole model");
        }
        Fit fit = throughFile(file -> {
            try (OutputStream out = Files.newOutputStream(file)) {
                for (String[] parts : pieces) {
                    out.write(Base64.getDecoder().decode(parts[2]));
                }
            }
            return Fit.load(file);
        });
        return new StoredFit(fit, ColumnKind.valueOf(pieces.get(0)[1]));
    }

    private interface FileWork<T> {
        T on(Path file) throws IOException;
    }

    private static <T> T throughFile(FileWork<T> work) {
        try {
            Path file = Files.createTempFile("rankfit", ".npz");
            try {
                return work.on(file);
            } finally {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
