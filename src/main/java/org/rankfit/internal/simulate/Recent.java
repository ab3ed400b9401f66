package org.rankfit.internal.simulate;

import java.lang.ref.SoftReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Remembers the last of some costly values while memory allows, as neighbouring cells and threads need the same one. */
final class Recent<T> {
    private @Nullable Object key;
    private SoftReference<T> value = new SoftReference<>(null);

    synchronized T get(Object wanted, Supplier<T> compute) {
        T found = wanted.equals(key) ? value.get() : null;
        if (found == null) {
            found = compute.get();
            key = wanted;
            value = new SoftReference<>(found);
        }
        return found;
    }
}
