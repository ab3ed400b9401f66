package org.rankfit.internal.sweep;

import java.io.IOException;
import java.util.List;

/** Where a sweep's tasks run: on this machine's threads, or on a cluster. */
public interface TaskRunner {
    /** Takes the results. Call it only on the thread that called {@link #run}, and let its exceptions end the run. */
    interface Sink {
        /** Takes each task's result once, in the order in which the queue gave the tasks. */
        void accept(TaskResult result) throws IOException;

        /** Call it several times a second while waiting: it saves the work so far, and throws if the run is cancelled. */
        default void idle() throws IOException {}
    }

    /** The backend that computes, for run.json. Read after each result, so it may come from them. */
    String backend();

    /** The hardware and kernels that this spec runs on, for a person. */
    String device(Spec spec);

    /** Why this spec ran far slower than it could have. Read after the run. */
    default List<String> slowdowns(Spec spec) {
        return List.of();
    }

    /** Runs every task of the queue. No work goes on after it returns or throws. */
    void run(Spec spec, TaskQueue tasks, Sink sink) throws IOException;
}
