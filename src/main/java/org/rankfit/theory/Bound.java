package org.rankfit.theory;

import java.util.List;
import java.util.stream.Stream;

/** The value of a bound, with what it rests on. Immutable. */
public final class Bound {
    private final double value;
    private final List<String> failedHypotheses;
    private final List<String> notes;

    Bound(double value) {
        this(value, List.of(), List.of());
    }

    private Bound(double value, List<String> failedHypotheses, List<String> notes) {
        this.value = value;
        this.failedHypotheses = failedHypotheses;
        this.notes = notes;
    }

    /**
     * Returns the formula's value, also where a hypothesis fails.
     *
     * @return a squared Frobenius error, or a whole number of samples, which is infinite if none is enough
     */
    public double value() {
        return value;
    }

    /** {@return whether every hypothesis that can be checked holds} */
    public boolean hypothesesHold() {
        return failedHypotheses.isEmpty();
    }

    /** {@return a sentence for each hypothesis that does not hold} */
    public List<String> failedHypotheses() {
        return failedHypotheses;
    }

    /** {@return a sentence for each open constant or approximation in the value} */
    public List<String> notes() {
        return notes;
    }

    @Override
    public String toString() {
        List<String> remarks = remarks();
        return remarks.isEmpty() ? Double.toString(value) : value + " (" + String.join(" ", remarks) + ")";
    }

    List<String> remarks() {
        return Stream.concat(failedHypotheses.stream(), notes.stream()).toList();
    }

    Bound assuming(boolean holds, String otherwise) {
        return holds ? this : new Bound(value, append(failedHypotheses, otherwise), notes);
    }

    Bound noting(String note) {
        return new Bound(value, failedHypotheses, append(notes, note));
    }

    private static List<String> append(List<String> sentences, String last) {
        return Stream.concat(sentences.stream(), Stream.of(last)).toList();
    }
}
