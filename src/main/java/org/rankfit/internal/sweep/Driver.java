package org.rankfit.internal.sweep;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One run of a job: it adds up the runner's results, saves them every second, and reports progress. */
final class Driver implements TaskRunner.Sink {
    private static final long SAVE_NANOS = 1_000_000_000;

    private final Job job;
    private final TaskRunner runner;
    private final @Nullable Folder folder;
    private final Ledger ledger;
    private final long total;
    private final long start = System.nanoTime();
    private final History earlier;
    private final Set<String> backends;
    private long savedAt = start;
    private boolean unsaved;

    Driver(Job job, TaskRunner runner, @Nullable Folder folder) {
        this.job = job;
        this.runner = runner;
        this.folder = folder;
        ledger = folder == null ? new Ledger(job.spec()) : folder.ledger();
        earlier = folder == null ? History.NONE : folder.history();
        backends = new LinkedHashSet<>(earlier.backends());
        total = job.spec().trials();
    }

    Results run() throws IOException {
        long resumed = ledger.done();
        job.progress().update(resumed, total);
        History history = earlier;
        List<String> notes = new ArrayList<>(folder == null ? List.of() : folder.warnings());
        if (resumed < total) {
            runTasks();
            history = history();
            notes.addAll(runner.slowdowns(job.spec()));
        }
        return new Results(
                job.spec(),
                List.copyOf(ledger.finished()),
                String.join("+", history.backends()),
                history.device(),
                history.seconds(),
                resumed,
                List.copyOf(notes));
    }

    private void runTasks() throws IOException {
        idle();
        boolean perTrial = folder != null && folder.hasTrials();
        try {
            runner.run(job.spec(), new TaskQueue(job.spec(), ledger.cell(), ledger.trial(), perTrial), this);
        } catch (RuntimeException e) {
            // After an IOException the files may hold half a result, so only the last save counts.
            save();
            throw e;
        }
        save();
        if (ledger.done() != total) {
            throw new IllegalStateException("the runner stopped after " + ledger.done() + " of " + total + " trials");
        }
    }

    @Override
    public void accept(TaskResult result) throws IOException {
        boolean endsCell = ledger.add(result);
        if (folder != null) {
            folder.append(result, endsCell);
        }
        backends.add(runner.backend());
        unsaved = true;
        job.progress().update(ledger.done(), total);
        if (ledger.done() < total) {
            idle();
        }
    }

    @Override
    public void idle() throws IOException {
        boolean cancelled = job.cancelled().getAsBoolean();
        if (cancelled || System.nanoTime() - savedAt >= SAVE_NANOS) {
            save();
        }
        if (cancelled) {
            throw new CancellationException(
                    "the sweep was cancelled after " + ledger.done() + " of " + total + " trials");
        }
    }

    private void save() throws IOException {
        if (folder != null && unsaved) {
            folder.save(history());
            savedAt = System.nanoTime();
            unsaved = false;
        }
    }

    private History history() {
        return new History(
                List.copyOf(backends),
                runner.device(job.spec()),
                earlier.seconds() + (double) (System.nanoTime() - start) / 1e9);
    }
}
