package org.rankfit.testing;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.rankfit.device.Backend;

/** The backends under test, from the property {@code rankfit.test.backends}. One that cannot be opened fails the test. */
public final class TestBackends {
    private static final Map<String, Backend> OPEN = new ConcurrentHashMap<>();

    private TestBackends() {}

    public static List<String> names() {
        return List.of(System.getProperty("rankfit.test.backends", "ejml,cpu").split(","));
    }

    public static List<Backend> all() {
        return names().stream().map(TestBackends::shared).toList();
    }

    /** A backend that all tests share, and none closes. */
    public static Backend shared(String name) {
        return OPEN.computeIfAbsent(name, Backend::named);
    }
}
