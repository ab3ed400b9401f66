package org.rankfit.internal.cli;

import java.io.IOException;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

@Command(
        name = "completion",
        description = {
            "Print a script for tab completion in bash and zsh.",
            "To use it, put this line in ~/.bashrc or ~/.zshrc: source <(rankfit completion)"
        })
final class CompletionCommand implements Subcommand {
    @Override
    public void run(Terminal terminal) throws IOException {
        CommandLine parser = Main.parser("");
        parser.getSubcommands().values().forEach(command -> labelByName(command.getCommandSpec()));
        terminal.out().write(AutoComplete.bash("rankfit", parser));
    }

    /** The script keeps an option's choices in a variable named after its label, and many options share a label. */
    private static void labelByName(CommandSpec command) {
        for (OptionSpec option : List.copyOf(command.options())) {
            if (option.completionCandidates() != null) {
                command.remove(option);
                command.add(option.toBuilder().paramLabel(option.longestName()).build());
            }
        }
    }
}
