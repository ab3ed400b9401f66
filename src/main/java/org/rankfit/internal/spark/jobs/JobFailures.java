package org.rankfit.internal.spark.jobs;

import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;

/** Turns what Spark throws, which Java sees as undeclared checked exceptions, into what a local call would throw. */
final class JobFailures {
    private JobFailures() {}

    static <T> T translated(Callable<T> job) {
        try {
            return job.call();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while waiting for Spark");
        } catch (Exception e) {
            Throwable root = e;
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof IllegalArgumentException) {
                    throw new IllegalArgumentException(cause.getMessage(), e);
                }
                root = cause;
            }
            throw new IllegalStateException("a Spark job failed: " + root, e);
        }
    }
}
