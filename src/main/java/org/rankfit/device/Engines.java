package org.rankfit.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.rankfit.internal.base.Slowdowns;
import org.rankfit.internal.cpu.CpuEngine;
import org.rankfit.internal.cuda.CudaEngine;
import org.rankfit.internal.ejml.EjmlEngine;
import org.rankfit.internal.seam.Engine;

/** Finds backends by name. An engine that cannot be used says why in an {@link UnsupportedOperationException}. */
final class Engines {
    private static final List<String> BY_PREFERENCE = List.of("cuda", "cpu", "ejml");
    private static final int MAX_THREADS = 4096;

    /** The reasons by backend, so that {@code auto} pays for a failed probe only once. */
    private static final Map<String, String> PASSED_OVER = new ConcurrentHashMap<>();

    private Engines() {}

    static Engine open(String name, int threads) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new IllegalArgumentException("threads must be from 1 to " + MAX_THREADS + ", but was " + threads);
        }
        try {
            return switch (name) {
                case "auto" -> hasDriver() ? new AutoEngine(host(threads)) : host(threads);
                case "cpu" -> new CpuEngine(threads);
                case "ejml" -> new EjmlEngine(threads);
                case "cuda" -> CudaEngine.open(null);
                default -> CudaEngine.open(deviceNumber(name));
            };
        } catch (UnsupportedOperationException e) {
            throw new BackendUnavailableException(name, String.valueOf(e.getMessage()), e);
        } catch (LinkageError e) {
            throw new BackendUnavailableException(
                    name, "a library is missing from the class path: " + e.getMessage(), e);
        }
    }

    private static int deviceNumber(String name) {
        if (!name.matches("cuda:[0-9]{1,6}")) {
            throw new IllegalArgumentException(
                    "backend must be auto, cuda, cuda:N, cpu or ejml, but was '" + name + "'");
        }
        return Integer.parseInt(name.substring("cuda:".length()));
    }

    private static boolean hasDriver() {
        try {
            if (!PASSED_OVER.containsKey("cuda")) {
                CudaEngine.requireDriver();
                return true;
            }
        } catch (UnsupportedOperationException | LinkageError e) {
            PASSED_OVER.put("cuda", String.valueOf(e.getMessage()));
        }
        return false;
    }

    private static Engine host(int threads) {
        try {
            if (!PASSED_OVER.containsKey("cpu")) {
                return open("cpu", threads);
            }
        } catch (BackendUnavailableException e) {
            PASSED_OVER.put("cpu", e.reason());
        }
        String slowdown =
                "auto fell back to the ejml backend, which is many times slower than cpu: " + PASSED_OVER.get("cpu");
        Slowdowns.log(slowdown);
        return new EjmlEngine(threads, List.of(slowdown));
    }

    static List<Availability> survey() {
        List<Availability> found = new ArrayList<>();
        for (String name : BY_PREFERENCE) {
            try (Engine engine = open(name, Runtime.getRuntime().availableProcessors())) {
                found.add(new Availability(name, true, engine.device(), engine.notes()));
            } catch (BackendUnavailableException e) {
                found.add(new Availability(name, false, e.reason(), List.of()));
            }
        }
        return List.copyOf(found);
    }
}
