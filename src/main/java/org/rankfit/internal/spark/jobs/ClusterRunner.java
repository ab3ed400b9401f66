package org.rankfit.internal.spark.jobs;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.rankfit.internal.base.Slowdowns;
import org.rankfit.internal.bridge.DeviceAccess;
import org.rankfit.internal.sweep.Spec;
import org.rankfit.internal.sweep.TaskQueue;
import org.rankfit.internal.sweep.TaskResult;
import org.rankfit.internal.sweep.TaskRunner;

/** Runs a sweep as a stream of short Spark jobs, and takes their results in order. */
@SuppressWarnings("serial") // javac takes any package named internal for one of the JDK, when a lambda is sent.
public final class ClusterRunner implements TaskRunner {
    /** Later waves fill the slots that would wait for the first one's slowest task. */
    private static final int WAVES_IN_FLIGHT = 3;

    private static final long POLL_MILLIS = 100;

    private final JavaSparkContext context;
    private final Set<String> devices = new TreeSet<>();
    private final Set<String> slowdowns = new TreeSet<>();
    private String backend = "";

    public ClusterRunner(JavaSparkContext context) {
        this.context = context;
    }

    @Override
    public String backend() {
        return backend;
    }

    @Override
    public String device(Spec spec) {
        return "Spark executors with " + String.join("; ", devices);
    }

    @Override
    public List<String> slowdowns(Spec spec) {
        return List.copyOf(slowdowns);
    }

    @Override
    public void run(Spec spec, TaskQueue tasks, Sink sink) throws IOException {
        Broadcast<byte[]> shared = context.broadcast(Parcel.pack(spec));
        Waves waves = new Waves(spec, tasks);
        Deque<Future<List<byte[]>>> running = new ArrayDeque<>();
        try {
            for (launch(waves, shared, running); !running.isEmpty(); launch(waves, shared, running)) {
                List<Bundle.Done> wave = await(running.getFirst(), sink).stream()
                        .map(bytes -> Parcel.unpack(bytes, Bundle.Done.class))
                        .toList();
                running.removeFirst();
                waves.learn(wave);
                deliver(wave, sink);
            }
        } finally {
            running.forEach(job -> job.cancel(true));
            if (!context.sc().isStopped()) {
                shared.unpersist(false);
            }
        }
    }

    private void launch(Waves waves, Broadcast<byte[]> spec, Deque<Future<List<byte[]>>> running) {
        while (running.size() < WAVES_IN_FLIGHT) {
            List<Bundle> wave = waves.next(slots());
            if (wave.isEmpty()) {
                return;
            }
            running.add(context.parallelize(wave.stream().map(Parcel::pack).toList(), wave.size())
                    .map(bundle ->
                            runOnExecutor(Parcel.unpack(bundle, Bundle.class), Parcel.unpack(spec.value(), Spec.class)))
                    .collectAsync());
        }
    }

    private static byte[] runOnExecutor(Bundle bundle, Spec spec) {
        return ExecutorBackends.compute(opened -> Parcel.pack(bundle.run(spec, DeviceAccess.engine(opened))));
    }

    /** Asked for each wave, as executors come and go. */
    private int slots() {
        return (int)
                Math.max(1, context.defaultParallelism() / context.getConf().getDouble("spark.task.cpus", 1));
    }

    private static <T> T await(Future<T> job, Sink sink) throws IOException {
        while (!JobFailures.translated(() -> endsSoon(job))) {
            sink.idle();
        }
        return JobFailures.translated(job::get);
    }

    private static boolean endsSoon(Future<?> job) throws Exception {
        try {
            job.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException stillRunning) {
            return false;
        }
    }

    private void deliver(List<Bundle.Done> wave, Sink sink) throws IOException {
        for (Bundle.Done done : wave) {
            backend = done.backend();
            devices.add(done.device());
            for (String slowdown : done.slowdowns()) {
                if (slowdowns.add("on an executor, " + slowdown)) {
                    Slowdowns.log("on an executor, " + slowdown);
                }
            }
            for (TaskResult result : done.results()) {
                sink.accept(result);
            }
        }
    }
}
