package org.rankfit.internal.data;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rankfit.ProgressListener;
import org.rankfit.Summary;
import org.rankfit.SystemIdentification;
import org.rankfit.TrajectoryBuilder;
import org.rankfit.device.Backend;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.fit.CrossValidation;
import org.rankfit.internal.summary.Lags;
import org.rankfit.internal.summary.TimeBlocks;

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
            if (FitAccess.lags(identification).isEmpty() || builder.build().hasFeedthrough()) {
                series.needEveryInput();
            }
            List<Summary> summaries;
            if (parts == 1) {
                FitAccess.recording(builder).expectInstants(series.instants());
                Blocks whole = new Blocks(builder, 1, 0);
                series.readInto(whole, listener);
                summaries = whole.cuts.finish();
            } else {
                summaries = readTwice(builder, parts);
            }
            if (series.hasGaps() && summaries.stream().allMatch(summary -> summary.samples() == 0)) {
                throw new IllegalArgumentException(
                        "there is no transition to fit, as the gaps in the clock leave no trajectory that is longer than the lags; `withIgnoreGaps` takes the rows as evenly spaced");
            }
            return summaries.stream()
                    .map(summary -> summary.withLevels(series.levels()))
                    .toList();
        }
    }

    /** Blocks of equal length need the number of transitions first. */
    private List<Summary> readTwice(TrajectoryBuilder builder, int parts) throws IOException {
        try (SeriesFiles second = series.again();
                Spool spool = second == null ? new Spool() : null) {
            Census census = new Census(spool);
            series.readInto(census, (done, total) -> listener.onProgress(done, total < 0 ? total : 2 * total));
            CrossValidation.requireFolds(parts, census.counter.transitions());

            Blocks blocks = new Blocks(builder, parts, census.counter.transitions());
            if (second != null) {
                second.start();
                second.readInto(blocks, (done, total) -> listener.onProgress(total + done, 2 * total));
            } else if (spool != null) {
                spool.replay(series.stateNames().size(), series.inputNames().size(), blocks);
            }
            return blocks.cuts.finish();
        }
    }

    @Override
    public List<String> notes() {
        return series.notes();
    }

    @Override
    public Optional<Step> step() {
        return Optional.ofNullable(series.step());
    }

    @Override
    public void close() throws IOException {
        series.close();
    }

    private int history() {
        return FitAccess.lags(identification).map(Lags::history).orElse(0);
    }

    /** Counts transitions, and passes the instants on. */
    private final class Census implements Instants {
        private final TimeBlocks.Counter counter = new TimeBlocks.Counter(history());
        private final @Nullable Instants next;

        Census(@Nullable Instants next) {
            this.next = next;
        }

        @Override
        public void add(double[] state, double[] input) throws IOException {
            counter.add();
            if (next != null) {
                next.add(state, input);
            }
        }

        @Override
        public void endTrajectory() throws IOException {
            counter.endTrajectory();
            if (next != null) {
                next.endTrajectory();
            }
        }
    }

    private final class Blocks implements Instants {
        private final TrajectoryBuilder builder;
        private final TimeBlocks<Summary> cuts;

        Blocks(TrajectoryBuilder builder, int parts, long transitions) {
            this.builder = builder;
            cuts = new TimeBlocks<>(history(), parts, transitions, builder::cut);
        }

        @Override
        public void add(double[] state, double[] input) {
            builder.add(state, input);
            cuts.add();
        }

        @Override
        public void endTrajectory() {
            builder.endTrajectory();
            cuts.endTrajectory();
        }
    }
}
