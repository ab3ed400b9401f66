package org.rankfit.internal.spark.jobs;

import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Words;

/** Lends each task a backend. The executor keeps it for later tasks, as opening a GPU compiles its kernels. */
public final class ExecutorBackends {
    private record Choice(String name, int threads) {}

    private static final Map<Choice, Queue<Backend>> IDLE = new ConcurrentHashMap<>();

    private ExecutorBackends() {}

    /** Call it inside a task. */
    @SuppressWarnings("deprecation") // The successor of cpus() is absent from earlier releases of Spark 4.
    static <T> T compute(Function<Backend, T> work) {
        TaskContext task = TaskContext.get();
        Choice choice = new Choice(name(task.resourcesJMap()), Math.max(1, task.cpus()));
        Queue<Backend> idle = IDLE.computeIfAbsent(choice, unused -> new ConcurrentLinkedQueue<>());
        Backend kept = idle.poll();
        Backend backend = kept != null ? kept : Backend.named(choice.name(), choice.threads());
        boolean healthy = false;
        try {
            T result = work.apply(backend);
            healthy = true;
            return result;
        } finally {
            if (healthy) {
                idle.add(backend);
            } else {
                backend.close();
            }
        }
    }

    public static String name(Map<String, ResourceInformation> resources) {
        ResourceInformation gpus = resources.get("gpu");
        if (gpus == null || gpus.addresses().length == 0) {
            return "auto";
        }
        String address = gpus.addresses()[0];
        if (!address.matches("[0-9]+")) {
            throw new IllegalArgumentException("Spark assigned the GPU " + Words.quote(address)
                    + ", but its discovery script must list CUDA device numbers, such as 0");
        }
        return "cuda:" + address;
    }
}
