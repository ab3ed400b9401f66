package org.rankfit.internal.cli;

import java.io.IOException;

/**
 * A picocli {@code @Command} that is listed in {@link Main}, which gives it {@code --help} and turns what it throws
 * into a message and an exit status: an IllegalArgumentException is 2, and any other failure is 1.
 */
interface Subcommand {
    void run(Terminal terminal) throws IOException;
}
