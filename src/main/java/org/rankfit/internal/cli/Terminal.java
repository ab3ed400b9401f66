package org.rankfit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Writer;
import java.util.List;

/** A command's two streams, in UTF-8: results go to standard output, and all else to standard error. */
final class Terminal {
    private static final int BUFFER_CHARS = 1 << 14;

    private final Writer out;
    private final PrintStream err;
    private final boolean interactive;

    /** Standard output took no more bytes. */
    static final class OutputException extends IOException {
        private static final long serialVersionUID = 1;

        OutputException(IOException cause) {
            super("cannot write to standard output: " + cause.getMessage(), cause);
        }

        /** Whether the reader has left, as {@code head} does. Java tells that only in words, on Unix or Windows. */
        boolean isClosedPipe() {
            return String.valueOf(getMessage()).matches("(?is).*(broken pipe|pipe (is being|has been) \\w+).*");
        }
    }

    Terminal(OutputStream out, OutputStream err, boolean interactive) {
        this.out = new BufferedWriter(new OutputStreamWriter(new Labelled(out), UTF_8), BUFFER_CHARS);
        this.err = new PrintStream(err, true, UTF_8);
        this.interactive = interactive;
    }

    /** Replaces the control characters, which a file's text could use to steer the terminal. Line ends stay. */
    static String printable(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\\n]]", " ");
    }

    /** Standard output, buffered. {@link Main} flushes it; nobody closes it. */
    Writer out() {
        return out;
    }

    /** Writes a line of the result. */
    void println(String line) throws IOException {
        out.write(printable(line));
        out.write('\n');
    }

    /** Writes a warning to standard error. */
    void warn(String warning) throws IOException {
        out.flush();
        tell("warning: " + warning);
    }

    /** Writes any warnings to standard error, after the result so far. */
    void warn(List<String> warnings) throws IOException {
        out.flush();
        for (String warning : warnings) {
            warn(warning);
        }
    }

    /** Whether results appear on the terminal too. */
    @SuppressWarnings("SystemConsoleNull") // JDK 22 to 24 always have a console, which costs only a progress bar.
    boolean isOutputOnScreen() {
        return interactive && System.console() != null;
    }

    /** Writes a line to standard error, with flags for the settings that it names. */
    void tell(String line) {
        err.print(printable(Flags.render(line)) + "\n");
    }

    /** A bar that shows only where standard error is a terminal. */
    ProgressBar progress(String label) {
        ProgressBar bar = new ProgressBar(label, err::print, System::nanoTime);
        if (!interactive) {
            bar.close();
        }
        return bar;
    }

    private static final class Labelled extends FilterOutputStream {
        Labelled(OutputStream out) {
            super(out);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
                out.write(bytes, offset, length);
            } catch (IOException e) {
                throw new OutputException(e);
            }
        }
    }
}
