package org.rankfit.device;

import java.util.List;

/**
 * Where the work is done. All backends give the same results, to rounding.
 *
 * <ul>
 *   <li>{@code cuda}: NVIDIA GPUs with CUDA 12. A sweep uses all of them; {@code cuda:N} picks device N.
 *   <li>{@code cpu}: OpenBLAS, and SIMD kernels for batches of small matrices.
 *   <li>{@code ejml}: pure Java, which runs anywhere.
 * </ul>
 *
 * <p>Threads can share a backend. Close it when they are done; any use after that throws {@link IllegalStateException}.
 */
public sealed interface Backend extends AutoCloseable permits OpenBackend {
    /**
     * Opens a backend that chooses for each job. A job runs on {@code cpu}, or on {@code ejml} where that does not work,
     * unless it is large enough to end sooner on this machine's GPUs. A small job never waits for one, and each result
     * names what ran it. {@link #survey()} says why a backend cannot be used.
     *
     * @return a backend that uses every processor
     */
    static Backend auto() {
        return named("auto");
    }

    /**
     * Opens one backend, and never another in its place.
     *
     * @param name {@code auto}, {@code cuda}, {@code cuda:N}, {@code cpu} or {@code ejml}
     * @return a backend that uses every processor
     * @throws IllegalArgumentException if there is no such backend
     * @throws BackendUnavailableException if it cannot be used here
     */
    static Backend named(String name) {
        return named(name, Runtime.getRuntime().availableProcessors());
    }

    /**
     * Opens one backend with a limit on its CPU threads.
     *
     * @param name as for {@link #named(String)}
     * @param threads the most CPU threads that one call keeps busy, from 1 to 4096
     * @return the backend
     * @throws IllegalArgumentException if there is no such backend, or {@code threads} is out of range
     * @throws BackendUnavailableException if it cannot be used here
     */
    static Backend named(String name, int threads) {
        return new OpenBackend(Engines.open(name, threads));
    }

    /** {@return what each backend can do on this machine, {@code cuda} first and {@code ejml} last} */
    static List<Availability> survey() {
        return Engines.survey();
    }

    /**
     * Names the backend. For {@link #auto()} it is the one that the largest jobs and all scopes get, and to tell that
     * it may have to start the GPUs.
     *
     * @return {@code cuda}, {@code cpu} or {@code ejml}
     */
    String name();

    /** {@return the hardware and libraries in use, for a person to read} */
    String device();

    /** {@return a new owner of device memory, for the calling thread} */
    Scope openScope();

    /** Frees the backend's threads and device memory. A second call does nothing. */
    @Override
    void close();
}
