package org.rankfit.internal.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.rankfit.device.BackendUnavailableException;
import org.rankfit.internal.seam.DeviceMemoryException;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns a failure into a line or two on standard error, and an exit status. */
final class Failures {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    private Failures() {}

    static int report(Throwable thrown, Terminal terminal) {
        Throwable failure = unwrap(thrown);
        if (!(failure instanceof Terminal.OutputException output && output.isClosedPipe())) {
            terminal.tell("rankfit: " + describe(failure));
        }
        if (Boolean.getBoolean("rankfit.debug")) {
            List.of(failure.getStackTrace()).forEach(frame -> terminal.tell("    at " + frame));
        }
        boolean badInput = failure instanceof IllegalArgumentException
                || failure instanceof ParameterException
                || failure instanceof BackendUnavailableException
                || failure instanceof NoSuchFileException;
        return badInput ? BAD_INPUT : FAILED;
    }

    private static Throwable unwrap(Throwable failure) {
        boolean wrapper = failure instanceof UncheckedIOException
                || failure instanceof CompletionException
                || failure instanceof ExecutionException;
        return wrapper && failure.getCause() != null ? unwrap(failure.getCause()) : failure;
    }

    private static String describe(Throwable failure) {
        String message = failure.getMessage();
        if (failure instanceof ParameterException usage) {
            return describeUsage(usage);
        } else if (failure instanceof OutOfMemoryError) {
            return "out of memory (" + message + "), with a heap of "
                    + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB\nRaise it, for example with RANKFIT_JAVA_OPTS=-Xmx8g, or make the problem smaller.";
        } else if (failure instanceof DeviceMemoryException) {
            return message + "\nMake the problem smaller, or choose another --backend.";
        } else if (failure instanceof BackendUnavailableException) {
            return message + "\nChoose another with --backend; 'rankfit backends' lists those that work here.";
        } else if (failure instanceof NoSuchFileException missing) {
            return missing.getFile() + ": no such file";
        } else if (failure instanceof AccessDeniedException denied) {
            return denied.getFile() + ": permission denied";
        }
        boolean expected = failure instanceof IllegalArgumentException
                || failure instanceof IllegalStateException
                || failure instanceof ArithmeticException
                || failure instanceof IOException;
        return expected && message != null
                ? message
                : "internal error: " + failure + "\nRANKFIT_JAVA_OPTS=-Drankfit.debug=true shows where it arose.";
    }

    private static String describeUsage(ParameterException usage) {
        CommandLine command = usage.getCommandLine();
        String message = String.valueOf(usage.getMessage())
                .replaceFirst("is not a double$", "is not a number such as 0.5 or 1e-3")
                .replaceFirst("is not (an int|a long)$", "is not a whole number, or is too large");
        if (usage instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            if (unmatched.isUnknownOption()) {
                String name = word.replaceFirst("=.*", "");
                message = "unknown option '" + name + "'"
                        + Typos.hint(name, command.getCommandSpec().optionsMap().keySet());
            } else if (command.getParent() == null) {
                message = "unknown command '" + word + "'"
                        + Typos.hint(word, command.getSubcommands().keySet());
            } else {
                message = "unexpected argument '" + word
                        + "'; it may lack its option, or be part of a list, which takes commas";
            }
        }
        if (usage instanceof MissingParameterException missing && message.matches("Missing required [a-z ]+:.*")) {
            message = "missing "
                    + missing.getMissing().stream().map(Failures::spelling).collect(Collectors.joining(" and "));
        }
        return message + "\nSee '" + command.getCommandSpec().qualifiedName() + " --help'.";
    }

    /** As the help spells it. Picocli would take an option's longest name. */
    private static String spelling(ArgSpec argument) {
        return (argument instanceof OptionSpec option ? option.names()[0] + " " : "") + argument.paramLabel();
    }
}
