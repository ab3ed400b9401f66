package org.rankfit.internal.cli;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import org.rankfit.internal.base.Version;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** The entry point, and the list of commands. */
public final class Main {

    /** In the order of the help. */
    private static final List<Entry> COMMANDS = List.of(
            // Data
            new Entry(
                    FitCommand.class,
                    "fit --data trial.csv --targets yield,protein --out model.json --report fit.html"),
            new Entry(
                    IdentifyCommand.class,
                    "identify --states log.csv --input-columns heater --order auto --out plant.json"),
            new Entry(PredictCommand.class, "predict model.json --x new.csv --interval 0.95"),
            new Entry(ForecastCommand.class, "forecast plant.json --states log.csv --inputs plan.csv --steps 40"),
            new Entry(ValidateCommand.class, "validate plant.json --states other-log.csv --plot check.svg"),
            new Entry(ResponseCommand.class, "response plant.json --kind step --plot step.svg"),
            new Entry(CompareCommand.class, "compare --data trial.csv --targets yield,protein"),
            new Entry(DenoiseCommand.class, "denoise matrix.csv --rank 3 --out clean.csv"),

            // Simulation
            new Entry(SweepCommand.class, "sweep spec.json --out results"),
            new Entry(SimulateCommand.class, "simulate spec.json --out trial"),
            new Entry(PlanCommand.class, "plan spec.json --epsilon 0.01"),
            new Entry(ReproduceCommand.class, "reproduce --out paper"),

            // This installation
            new Entry(BackendsCommand.class, "backends --check"),
            new Entry(CompletionCommand.class, "completion > rankfit.bash"));

    /** A command, and the line that its help opens with. */
    private record Entry(Class<? extends Subcommand> type, String example) {
        String name() {
            return example.substring(0, example.indexOf(' '));
        }
    }

    private Main() {}

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        PendingBackend early = BackendOptions.headStart(List.of(args));
        // System.out would hide a full disk or a closed pipe.
        int status = run(args, new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err));
        if (early != null) {
            early.close();
        }
        System.exit(status);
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
            terminal.tell(HelpPage.of(root));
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
            terminal.println(HelpPage.of(chosen.commandSpec().commandLine()));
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
        CommandLine root = HelpPage.addTo(new CommandLine(spec), COMMANDS.get(0).example());
        boolean known = COMMANDS.stream().anyMatch(command -> command.name().equals(name));
        for (Entry command : COMMANDS) {
            if (!known || command.name().equals(name)) {
                root.addSubcommand(command.name(), HelpPage.addTo(new CommandLine(command.type()), command.example()));
            }
        }
        return root.setExpandAtFiles(false)
                .setPosixClusteredShortOptionsAllowed(false)
                .setCaseInsensitiveEnumValuesAllowed(true);
    }
}
