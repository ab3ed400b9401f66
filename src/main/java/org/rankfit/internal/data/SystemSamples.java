package org.rankfit.internal.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.ProgressListener;
import org.rankfit.Summary;
import org.rankfit.SystemIdentification;
import org.rankfit.TrajectoryBuilder;
import org.rankfit.device.Backend;
import org.rankfit.internal.fit.CrossValidation;

/** Summarises a system's files, whole or in blocks of time. */
public final class SystemSamples implements Samples {
    private final SeriesFiles series;
    private final SystemIdentification identification;
    private final ProgressListener listener;

    public SystemSamples(SeriesFiles series, SystemIdentification identification, ProgressListener listener) {
        this.series = series;
        this.identification = identification;
        this.listener = listener;
    }

    @Override
    public void start() throws IOException {
        series.start();
    }

    @Override
    public List<Summary> summarise(Backend backend, int parts) throws IOException {
        try (TrajectoryBuilder builder =
                identification.trajectoryBuilder(backend, series.stateNames(), series.inputNames())) {
            Blocks blocks = new Blocks(builder, parts);
            if (parts == 1) {
                series.readInto(blocks, listener);
            } else {
                readTwice(blocks);
            }
            blocks.summaries.add(builder.cut());
            return blocks.summaries.stream()
                    .map(summary -> summary.withLevels(series.levels()))
                    .toList();
        }
    }

    /** Blocks of equal length need the number of transitions first. */
    private void readTwice(Blocks blocks) throws IOException {
        try (SeriesFiles second = series.again();
                Spool spool = second == null ? new Spool() : null) {
            Counter counter = new Counter(spool);
            series.readInto(counter, (done, total) -> listener.onProgress(done, total < 0 ? total : 2 * total));
            CrossValidation.requireFolds(blocks.parts, counter.transitions);
            blocks.total = counter.transitions;
            if (second != null) {
                second.start();
                second.readInto(blocks, (done, total) -> listener.onProgress(total + done, 2 * total));
            } else if (spool != null) {
                spool.replay(series.stateNames().size(), series.inputNames().size(), blocks);
            }
        }
    }

    @Override
    public List<String> notes() {
        return series.notes();
    }

    @Override
    public void close() throws IOException {
        series.close();
    }

    /** Counts transitions, and passes the instants on. */
    private final class Counter implements Instants {
        private final @Nullable Instants next;
        private final int history = identification.history().orElse(0);
        private long run;
        private long transitions;

        Counter(@Nullable Instants next) {
            this.next = next;
        }

        @Override
        public void add(double[] state, double[] input) throws IOException {
            if (++run > history) {
                transitions++;
            }
            if (next != null) {
                next.add(state, input);
            }
        }

        @Override
        public void endTrajectory() throws IOException {
            run = 0;
            if (next != null) {
                next.endTrajectory();
            }
        }
    }

    /** Feeds a builder, and cuts it at the end of each block but the last. */
    private final class Blocks implements Instants {
        private final TrajectoryBuilder builder;
        private final int parts;
        private final Counter counter = new Counter(null);
        private final List<Summary> summaries = new ArrayList<>();
        private long total;

        Blocks(TrajectoryBuilder builder, int parts) {
            this.builder = builder;
            this.parts = parts;
        }

        @Override
        public void add(double[] state, double[] input) throws IOException {
            builder.add(state, input);
            counter.add(state, input);
            int block = summaries.size() + 1;
            if (block < parts && counter.transitions == total * block / parts) {
                summaries.add(builder.cut());
            }
        }

        @Override
        public void endTrajectory() throws IOException {
            builder.endTrajectory();
            counter.endTrajectory();
        }
    }
}
