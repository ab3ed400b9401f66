package org.rankfit.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rankfit.SystemIdentification;
import org.rankfit.internal.base.Words;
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

    @Option(
            names = "--lags",
            paramLabel = "P",
            description = "How many past states the next depends on. Default: 1. With 'auto', identify chooses them,"
                    + " the lags of the inputs and the feedthrough.")
    @Nullable
    String lags;

    @Option(names = "--input-lags", paramLabel = "Q", description = "How many past inputs it depends on. Default: 1.")
    @Nullable
    Integer inputLags;

    @Option(
            names = "--feedthrough",
            negatable = true,
            description = "Whether an input acts on the state of its own row. Default: no, or chosen with the lags.")
    @Nullable
    Boolean feedthrough;

    boolean isGiven() {
        return !paths().isEmpty()
                || !stateColumns.isEmpty()
                || !inputColumns.isEmpty()
                || (lags != null && !lags.equals("1"))
                || inputLags != null
                || feedthrough != null;
    }

    SystemIdentification withLags(SystemIdentification settings) {
        SystemIdentification chosen = inputLags == null ? settings : settings.withInputLags(inputLags);
        chosen = feedthrough == null ? chosen : chosen.withFeedthrough(feedthrough);
        if (lags == null) {
            return chosen;
        }
        return isAuto(lags) ? chosen.withAutoLags() : chosen.withLags(count("--lags", lags));
    }

    static boolean isAuto(String value) {
        return value.equalsIgnoreCase("auto");
    }

    static int count(String option, String value) {
        try {
            return Integer.parseInt(value);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    option + " must be a whole number or auto, but was " + Words.quote(value), e);
        }
    }

    List<Path> paths() {
        return Stream.concat(states.stream(), inputs.stream()).toList();
    }

    SystemFiles files(SystemIdentification identification) {
        if (states.isEmpty()) {
            throw new IllegalArgumentException("--states is missing: give a file with a row for each instant");
        }
        SystemFiles files = SystemFiles.of(states).withLagsOf(identification);
        files = inputs.isEmpty() ? files : files.withInputs(inputs);
        files = stateColumns.isEmpty() ? files : files.withStateColumns(FormatOptions.names(stateColumns));
        return inputColumns.isEmpty() ? files : files.withInputColumns(FormatOptions.names(inputColumns));
    }
}
