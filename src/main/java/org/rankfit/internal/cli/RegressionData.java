package org.rankfit.internal.cli;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.io.TablePath;
import org.rankfit.io.RegressionFiles;
import picocli.CommandLine.Option;

/** The options that say where a regression's rows are. */
final class RegressionData {
    @Option(names = "--x", paramLabel = "FILE", description = "The features, a row for each sample.")
    @Nullable
    Path x;

    @Option(names = "--y", paramLabel = "FILE", description = "The targets, with the same rows.")
    @Nullable
    Path y;

    @Option(names = "--data", paramLabel = "FILE", description = "One table with both, in place of --x and --y.")
    @Nullable
    Path data;

    @Option(
            names = "--targets",
            paramLabel = "A,B",
            split = ",",
            hideParamSyntax = true,
            description = "The columns to predict: names, or with no header positions from 1.")
    List<String> targets = new ArrayList<>();

    @Option(
            names = "--features",
            paramLabel = "C,D",
            split = ",",
            hideParamSyntax = true,
            description = "The columns to predict from. Default: all other columns of numbers.")
    List<String> features = new ArrayList<>();

    @Option(
            names = "--weights",
            paramLabel = "FILE|NAME",
            description = "Row weights: a file with one column, or else a column of --data or --x.")
    @Nullable
    String weights;

    boolean isGiven() {
        return !paths().isEmpty() || !targets.isEmpty() || !features.isEmpty() || weights != null;
    }

    List<Path> paths() {
        return Stream.of(x, y, data, weightFile()).flatMap(Stream::ofNullable).toList();
    }

    RegressionFiles files() {
        RegressionFiles files = tables();
        files = targets.isEmpty() ? files : files.withTargets(FormatOptions.names(targets));
        files = features.isEmpty() ? files : files.withFeatures(FormatOptions.names(features));
        Path weightFile = weightFile();
        if (weightFile != null) {
            return files.withWeights(weightFile);
        }
        return weights == null ? files : files.withWeightColumn(weights);
    }

    private RegressionFiles tables() {
        if (data != null) {
            if (x != null || y != null) {
                throw new IllegalArgumentException("give --data FILE --targets A,B, or --x FILE --y FILE, not both");
            }
            if (targets.isEmpty()) {
                throw new IllegalArgumentException("--data needs --targets, the names of the columns to predict");
            }
            return RegressionFiles.of(data, targets);
        }
        if (x == null || y == null) {
            String fault = x != null ? "--y is missing" : y != null ? "--x is missing" : "no data was given";
            throw new IllegalArgumentException(fault + ": give --x FILE --y FILE, or --data FILE --targets A,B");
        }
        return RegressionFiles.of(x, y);
    }

    /** A name that ends as a table's does is a file even if it is missing, so that the message says so. */
    private @Nullable Path weightFile() {
        if (weights == null) {
            return null;
        }
        try {
            Path path = Path.of(weights);
            boolean exists = Files.exists(TablePath.of(path).file()) && !Files.isDirectory(path);
            return exists || weights.matches("(?i)-|.*\\.(csv|tsv|txt|npy|npz|mat|xlsx|parquet|gz)") ? path : null;
        } catch (InvalidPathException noFileName) {
            return null;
        }
    }
}
