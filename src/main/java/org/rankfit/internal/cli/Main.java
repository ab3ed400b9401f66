package org.rankfit.internal.cli;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.rankfit.internal.base.Version;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The entry point, and the list of commands. */
public final class Main {
    private static final int HELP_WIDTH = 100;

    /** In the order of the help. */
    private static final List<Map.Entry<String, Class<? extends Subcommand>>> COMMANDS = List.of(
            // Data
            Map.entry("fit", FitCommand.class),
            Map.entry("identify", IdentifyCommand.class),
            Map.entry("predict", PredictCommand.class),
            Map.entry("forecast", ForecastCommand.class),
            Map.entry("validate", ValidateCommand.class),
            Map.entry("response", ResponseCommand.class),
            Map.entry("compare", CompareCommand.class),
            Map.entry("denoise", DenoiseCommand.class),

            // Simulation
            Map.entry("sweep", SweepCommand.class),
            Map.entry("simulate", SimulateCommand.class),
            Map.entry("plan", PlanCommand.class),
            Map.entry("reproduce", ReproduceCommand.class),

            // This installation
            Map.entry("backends", BackendsCommand.class),
            Map.entry("completion", CompletionCommand.class));

    private Main() {}

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        // System.out would hide a full disk or a closed pipe.
        System.exit(run(args, new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err)));
    }

    /** Runs one command line and returns its exit status. Both streams get UTF-8, and stay open. */
    public static int run(String[] args, OutputStream out, OutputStream err) {
        // The launcher sets this: Java cannot tell whether standard error is a terminal.
        Terminal terminal = new Terminal(out, err, Boolean.getBoolean("rankfit.terminal"));
        try {
            int status = execute(args, terminal);
            terminal.out().flush();
            return status;
        } catch (IOException | RuntimeException | VirtualMachineError | LinkageError e) {
            return Failures.report(e, terminal);
        }
    }

    private static int execute(String[] args, Terminal terminal) throws IOException {
        CommandLine root = parser(args.length == 0 ? "" : args[0]);
        if (args.length == 0) {
            terminal.tell(usage(root));
            return Failures.BAD_INPUT;
        }
        if (args[0].equals("help")) {
            return execute(args.length == 1 ? new String[] {"--help"} : new String[] {args[1], "--help"}, terminal);
        }
        ParseResult parsed = root.parseArgs(args);
        ParseResult chosen = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
        requireNoOptionAmongFiles(chosen);
        if (parsed.isVersionHelpRequested()) {
            terminal.println("rankfit " + Version.CURRENT);
        } else if (!parsed.isUsageHelpRequested()
                && !chosen.isUsageHelpRequested()
                && chosen.commandSpec().userObject() instanceof Subcommand command) {
            command.run(terminal);
        } else {
            // Picocli lets --help excuse a misspelt command.
            if (!parsed.unmatched().isEmpty()) {
                throw new CommandLine.UnmatchedArgumentException(root, parsed.unmatched());
            }
            terminal.println(usage(chosen.commandSpec().commandLine()));
        }
        return 0;
    }

    /** An option that takes many files would swallow a misspelt option after it. */
    private static void requireNoOptionAmongFiles(ParseResult parsed) {
        for (OptionSpec option : parsed.matchedOptions()) {
            for (String value : option.arity().max() > 1 ? option.originalStringValues() : List.<String>of()) {
                if (value.matches("--?\\p{Alpha}.*") && !new File(value).exists()) {
                    throw new CommandLine.UnmatchedArgumentException(
                            parsed.commandSpec().commandLine(), List.of(value));
                }
            }
        }
    }

    /** Knows only the named command, which starts faster, or all of them if there is none of that name. */
    static CommandLine parser(String name) {
        CommandSpec spec = CommandSpec.create().name("rankfit");
        spec.usageMessage()
                .customSynopsis("rankfit COMMAND [OPTIONS]")
                .description("Estimates the matrix A in y = Ax + noise, and finds its rank.")
                .commandListHeading("%nCommands:%n")
                .footer("%nSee 'rankfit COMMAND --help' for a command's options.");
        spec.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
        CommandLine root = withHelp(new CommandLine(spec));
        boolean known = COMMANDS.stream().anyMatch(command -> command.getKey().equals(name));
        for (Map.Entry<String, Class<? extends Subcommand>> command : COMMANDS) {
            if (!known || command.getKey().equals(name)) {
                root.addSubcommand(command.getKey(), withHelp(new CommandLine(command.getValue())));
            }
        }
        return root.setExpandAtFiles(false)
                .setPosixClusteredShortOptionsAllowed(false)
                .setCaseInsensitiveEnumValuesAllowed(true);
    }

    private static CommandLine withHelp(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
        spec.usageMessage()
                .width(HELP_WIDTH)
                .longOptionsMaxWidth(28)
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .descriptionHeading("%n")
                .parameterListHeading("%n")
                .optionListHeading("%nOptions:%n");
        return command;
    }

    private static String usage(CommandLine command) {
        // Only the help changes: it shows "--rank K", and "--rank=K" is parsed as well.
        return command.setSeparator(" ")
                .getUsageMessage(Ansi.OFF)
                .stripTrailing()
                .replace("\r", "");
    }
}
