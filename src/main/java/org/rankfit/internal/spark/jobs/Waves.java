package org.rankfit.internal.spark.jobs;

import java.util.ArrayList;
import java.util.List;
import org.rankfit.internal.simulate.Cell;
import org.rankfit.internal.sweep.Spec;
import org.rankfit.internal.sweep.Task;
import org.rankfit.internal.sweep.TaskQueue;

/** Packs a sweep's trials into waves of bundles, and sizes later bundles by the time that earlier ones took. */
final class Waves {
    /** Long against the cost of starting a task, and short enough to record often. */
    private static final double BUNDLE_SECONDS = 2;

    private static final double FIRST_BUDGET = 2e7;
    private static final double MOST_GROWTH = 8;

    /** These two bound the results that wait on the driver. An outcome is one estimator's on one trial. */
    private static final long OUTCOMES_PER_WAVE = 1 << 21;

    private static final int RANGES_PER_BUNDLE = 32;

    private final Spec spec;
    private final TaskQueue queue;
    private double budget = FIRST_BUDGET;

    Waves(Spec spec, TaskQueue queue) {
        this.spec = spec;
        this.queue = queue;
    }

    /** Up to one bundle a slot; none when all trials are handed out. */
    List<Bundle> next(int slots) {
        long mostTrials = queue.perTrial()
                ? Math.max(1, OUTCOMES_PER_WAVE / spec.estimators().size() / slots)
                : Long.MAX_VALUE;
        List<Bundle> wave = new ArrayList<>();
        while (wave.size() < slots) {
            Bundle bundle = pack(mostTrials);
            if (bundle.tasks().isEmpty()) {
                break;
            }
            wave.add(bundle);
        }
        return wave;
    }

    void learn(List<Bundle.Done> wave) {
        double cost = wave.stream().mapToDouble(Bundle.Done::cost).sum();
        double seconds = wave.stream().mapToDouble(Bundle.Done::seconds).sum();
        budget = Math.min(MOST_GROWTH * budget, BUNDLE_SECONDS * cost / seconds);
    }

    private Bundle pack(long mostTrials) {
        List<Task> tasks = new ArrayList<>();
        double cost = 0;
        long trials = 0;
        while (cost < budget && trials < mostTrials && tasks.size() < RANGES_PER_BUNDLE) {
            double costLeft = budget - cost;
            long trialsLeft = mostTrials - trials;
            Task task = queue.next(cell -> Math.min(trialsLeft, (long) Math.ceil(costLeft / trialCost(cell))));
            if (task == null) {
                break;
            }
            tasks.add(task);
            cost += (double) task.count() * trialCost(spec.cells().get(task.cell()));
            trials += task.count();
        }
        return new Bundle(tasks, cost);
    }

    /** Roughly a trial's multiplications. Only the ratios between cells matter. */
    private static double trialCost(Cell cell) {
        return cell.numbers(1) / (double) cell.trials() * ((double) cell.dx() + cell.dy());
    }
}
