package org.rankfit.internal.spark.jobs;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.rankfit.internal.base.Threads;
import org.rankfit.internal.seam.Engine;
import org.rankfit.internal.sweep.Spec;
import org.rankfit.internal.sweep.Task;
import org.rankfit.internal.sweep.TaskResult;

/**
 * The ranges of trials that one Spark task runs.
 *
 * @param cost their work, in the units of {@link Waves}
 */
record Bundle(List<Task> tasks, double cost) implements Serializable {
    /** The results in the order of their trials, with the time that they took and where. */
    record Done(
            List<TaskResult> results,
            double cost,
            double seconds,
            String backend,
            String device,
            List<String> slowdowns)
            implements Serializable {}

    Done run(Spec spec, Engine engine) {
        long start = System.nanoTime();
        TaskContext context = TaskContext.get();
        List<Task> pieces = split(engine.workers());
        AtomicReferenceArray<TaskResult> results = new AtomicReferenceArray<>(pieces.size());
        try (Threads threads = new Threads(engine.workers())) {
            threads.forEach(pieces.size(), cost, i -> {
                if (context.isInterrupted()) {
                    throw new TaskKilledException("the sweep has stopped");
                }
                results.set(i, pieces.get(i).run(spec, engine));
            });
        }
        return new Done(
                IntStream.range(0, pieces.size()).mapToObj(results::get).toList(),
                cost,
                (double) (System.nanoTime() - start) / 1e9,
                spec.sized(engine).name(),
                spec.sized(engine).device(),
                spec.slowdowns(engine));
    }

    /** Cuts each range into one piece a thread. */
    private List<Task> split(int threads) {
        List<Task> pieces = new ArrayList<>();
        for (Task task : tasks) {
            long size = (task.count() - 1) / threads + 1;
            for (long done = 0; done < task.count(); done += size) {
                pieces.add(new Task(
                        task.cell(), task.first() + done, Math.min(size, task.count() - done), task.perTrial()));
            }
        }
        return pieces;
    }
}
