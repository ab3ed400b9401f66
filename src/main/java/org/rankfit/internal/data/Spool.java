package org.rankfit.internal.data;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;

/** Keeps the instants of a pipe in a temporary file, for a second pass. */
final class Spool implements Instants, Closeable {
    private static final int BREAK = 0;
    private static final int INSTANT = 1;

    private final FileChannel file;
    private final DataOutputStream out;

    Spool() throws IOException {
        file = FileChannel.open(Files.createTempFile("rankfit", ".spool"), READ, WRITE, DELETE_ON_CLOSE);
        out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
    }

    @Override
    public void add(double[] state, double[] input) throws IOException {
        out.write(INSTANT);
        write(state);
        write(input);
    }

    @Override
    public void endTrajectory() throws IOException {
        out.write(BREAK);
    }

    void replay(int states, int inputs, Instants instants) throws IOException {
        out.flush();
        DataInputStream in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
        for (int mark = in.read(); mark >= 0; mark = in.read()) {
            if (mark == BREAK) {
                instants.endTrajectory();
            } else {
                instants.add(read(in, states), read(in, inputs));
            }
        }
    }

    private void write(double[] values) throws IOException {
        for (double value : values) {
            out.writeDouble(value);
        }
    }

    private static double[] read(DataInputStream in, int count) throws IOException {
        double[] values = new double[count];
        for (int j = 0; j < count; j++) {
            values[j] = in.readDouble();
        }
        return values;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
