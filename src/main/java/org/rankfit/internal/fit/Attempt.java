package org.rankfit.internal.fit;

import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Watch;

/**
 * One item's result, or why it was refused, so that the other items of its batch can go on.
 *
 * @param value null if refused
 * @param refusal empty unless refused
 */
public record Attempt<T>(@Nullable T value, String refusal) {
    public static <T> Attempt<T> of(Supplier<T> work) {
        Watch.check();
        try {
            return new Attempt<>(work.get(), "");
        } catch (IllegalArgumentException | ArithmeticException e) {
            return refused(String.valueOf(e.getMessage()));
        }
    }

    static <T> Attempt<T> refused(String reason) {
        return new Attempt<>(null, reason);
    }

    /** Gives all items that are still alive to {@code work} at once. */
    static <T, R> List<Attempt<R>> mapTogether(List<Attempt<T>> attempts, Function<List<T>, List<R>> work) {
        Iterator<R> results = work.apply(attempts.stream()
                        .filter(Attempt::succeeded)
                        .map(Attempt::get)
                        .toList())
                .iterator();
        return attempts.stream()
                .map(attempt -> attempt.map(unused -> results.next()))
                .toList();
    }

    public boolean succeeded() {
        return value != null;
    }

    public T get() {
        if (value == null) {
            throw new IllegalArgumentException(refusal);
        }
        return value;
    }

    public <R> Attempt<R> map(Function<T, R> work) {
        return succeeded() ? of(() -> work.apply(get())) : refused(refusal);
    }
}
