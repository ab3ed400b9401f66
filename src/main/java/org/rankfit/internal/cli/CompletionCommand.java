package org.rankfit.internal.cli;

import java.io.IOException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        description = {
            "Print a script for tab completion in bash and zsh.",
            "To use it, put this line in ~/.bashrc or ~/.zshrc: source <(rankfit completion)"
        })
final class CompletionCommand implements Subcommand {
    @Override
    public void run(Terminal terminal) throws IOException {
        terminal.out().write(AutoComplete.bash("rankfit", Main.parser("")));
    }
}
