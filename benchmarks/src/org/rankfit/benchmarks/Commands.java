package org.rankfit.benchmarks;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.rankfit.internal.cli.Main;

/** Runs each line of input, split at tabs, as a command in this JVM, and prints its status and messages on one line. */
public final class Commands {
    private Commands() {}

    public static void main(String[] args) throws IOException {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            ByteArrayOutputStream messages = new ByteArrayOutputStream();
            int status = Main.run(line.split("\t", -1), OutputStream.nullOutputStream(), messages);
            System.out.println(
                    status + " " + messages.toString(StandardCharsets.UTF_8).replace('\n', ' '));
        }
    }
}
