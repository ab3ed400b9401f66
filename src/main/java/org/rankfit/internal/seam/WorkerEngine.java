package org.rankfit.internal.seam;

import java.util.List;

/** One of an engine's workers, as an engine of its own that goes by the name of the whole. */
public record WorkerEngine(Engine whole, int worker) implements Engine {
    @Override
    public String name() {
        return whole.name();
    }

    @Override
    public String device() {
        return whole.device();
    }

    @Override
    public List<String> slowdowns(int order) {
        return whole.slowdowns(order);
    }

    @Override
    public int workers() {
        return 1;
    }

    @Override
    public Engine sizedFor(double numbers) {
        return new WorkerEngine(whole.sizedFor(numbers), worker);
    }

    @Override
    public int batchSize(int order, long doublesPerItem) {
        return whole.batchSize(order, doublesPerItem);
    }

    @Override
    public Kernels open(int items, int order) {
        Engine fitting = items == 1 ? whole.forSmallJob() : whole;
        return fitting.openForWorker(worker % fitting.workers(), items, order);
    }

    @Override
    public Kernels openForWorker(int only, int items, int order) {
        return open(items, order);
    }

    @Override
    public void close() {
        // The whole engine owns the resources.
    }
}
