package org.rankfit.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.rankfit.io.SystemFiles;
import picocli.CommandLine.Option;

/** The options that say where a system's trajectories are. */
final class SystemData {
    @Option(
            names = "--states",
            paramLabel = "FILE",
            arity = "1..*",
            description = "A file for each trajectory, with a row for each instant.")
    List<Path> states = new ArrayList<>();

    @Option(
            names = "--inputs",
            paramLabel = "FILE",
            arity = "1..*",
            description = "The control inputs, a file for each trajectory. Row t acts on row t+1 of the states.")
    List<Path> inputs = new ArrayList<>();

    @Option(
            names = "--state-columns",
            paramLabel = "A,B",
            split = ",",
            hideParamSyntax = true,
            description = "The columns that are states. Default: all columns of numbers but the inputs.")
    List<String> stateColumns = new ArrayList<>();

    @Option(
            names = "--input-columns",
            paramLabel = "U,V",
            split = ",",
            hideParamSyntax = true,
            description = "The columns that are inputs: of --inputs if given, else of --states.")
    List<String> inputColumns = new ArrayList<>();

    @Option(names = "--lags", paramLabel = "P", description = "How many past states the next depends on. Default: 1.")
    int lags = 1;

    boolean isGiven() {
        return !paths().isEmpty() || !stateColumns.isEmpty() || !inputColumns.isEmpty() || lags != 1;
    }

    List<Path> paths() {
        return Stream.concat(states.stream(), inputs.stream()).toList();
    }

    SystemFiles files() {
        if (states.isEmpty()) {
            throw new IllegalArgumentException("--states is missing: give a file with a row for each instant");
        }
        SystemFiles files = SystemFiles.of(states).withLags(lags);
        files = inputs.isEmpty() ? files : files.withInputs(inputs);
        files = stateColumns.isEmpty() ? files : files.withStateColumns(FormatOptions.names(stateColumns));
        return inputColumns.isEmpty() ? files : files.withInputColumns(FormatOptions.names(inputColumns));
    }
}
