package org.rankfit.internal.summary;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Words;

/**
 * The columns of a summary, which are laid out as [inputs | features | targets].
 *
 * @param inputs the columns u[t], …, u[t−Q+1], and then u[t+1] if there is feedthrough
 * @param lags P, or 0 for a regression
 * @param inputLags Q
 * @param categories what those columns that are indicators stand for
 */
public record Schema(
        List<String> inputs,
        List<String> features,
        List<String> targets,
        int lags,
        int inputLags,
        boolean feedthrough,
        Categories categories)
        implements Serializable {
    public static final int MAX_LAGS = 10_000;

    /** Their names alone take a gigabyte. */
    private static final int MAX_REGRESSORS = 16_000_000;

    public Schema {
        inputs = List.copyOf(inputs);
        features = List.copyOf(features);
        targets = List.copyOf(targets);
        Checks.atLeast(lags > 0 ? "the number of states" : "the number of features", features.size(), 1);
        Checks.atLeast("the number of targets", targets.size(), 1);
    }

    public Schema(
            List<String> inputs,
            List<String> features,
            List<String> targets,
            int lags,
            int inputLags,
            boolean feedthrough) {
        this(inputs, features, targets, lags, inputLags, feedthrough, Categories.NONE);
    }

    public Schema(List<String> inputs, List<String> features, List<String> targets, int lags) {
        this(inputs, features, targets, lags, 1, false);
    }

    public static Schema regression(List<String> features, List<String> targets) {
        return new Schema(List.of(), features, targets, 0);
    }

    public static Schema regression(int features, int targets) {
        return regression(numbered("x", features), numbered("y", targets));
    }

    public static Schema system(List<String> states, List<String> inputs, int lags) {
        return system(states, inputs, new Lags(lags, 1, false));
    }

    /** Without inputs, only the lags of the states count. */
    public static Schema system(List<String> states, List<String> inputs, Lags lags) {
        long width = (long) states.size() * lags.states() + (long) inputs.size() * lags.inputs();
        if (width > MAX_REGRESSORS) {
            throw new IllegalArgumentException(Words.count(states.size(), "state") + " and "
                    + Words.count(inputs.size(), "input") + " at these lags make " + width
                    + " columns, which is too large: the limit is " + MAX_REGRESSORS + ". Use fewer lags");
        }
        List<String> features = lagged(states, lags.states());
        if (inputs.isEmpty()) {
            return new Schema(inputs, features, states, lags.states());
        }
        return new Schema(
                inputColumns(inputs, lags), features, states, lags.states(), lags.inputs(), lags.feedthrough());
    }

    public static List<String> inputColumns(List<String> inputs, Lags lags) {
        List<String> columns = lagged(inputs, lags.inputs());
        if (lags.feedthrough()) {
            inputs.forEach(input -> columns.add(input + "[t+1]"));
        }
        return columns;
    }

    private static List<String> lagged(List<String> names, int lags) {
        List<String> columns = new ArrayList<>(names);
        for (int back = 1; back < lags; back++) {
            for (String name : names) {
                columns.add(name + "[t-" + back + "]");
            }
        }
        return columns;
    }

    public static List<String> numbered(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
    }

    /** Refuses categories whose indicators are not among the columns. */
    public Schema with(Categories given) {
        Set<String> absent = given.indicators();
        for (int j = 0; j < width() && !absent.isEmpty(); j++) {
            absent.remove(name(j));
        }
        if (!absent.isEmpty()) {
            throw new IllegalArgumentException(
                    "each level but the first needs a column for its indicator, but there is none called "
                            + Words.list(new TreeSet<>(absent)));
        }
        return new Schema(inputs, features, targets, lags, inputLags, feedthrough, given);
    }

    public boolean isSystem() {
        return lags > 0;
    }

    /** The lags of a system. */
    public Lags terms() {
        return new Lags(lags, inputLags, feedthrough);
    }

    /** The inputs, each once. */
    public List<String> inputNames() {
        return inputs.subList(0, du() / (inputLags + (feedthrough ? 1 : 0)));
    }

    /** The number of input columns, at all lags. */
    public int du() {
        return inputs.size();
    }

    public int dx() {
        return features.size();
    }

    public int dy() {
        return targets.size();
    }

    /** The number of columns before the targets. */
    public int regressors() {
        return du() + dx();
    }

    public int width() {
        return regressors() + dy();
    }

    public String name(int column) {
        if (column < du()) {
            return inputs.get(column);
        }
        return column < regressors() ? features.get(column - du()) : targets.get(column - regressors());
    }

    public void requireSame(Schema other) {
        if (du() != other.du()
                || dx() != other.dx()
                || dy() != other.dy()
                || lags != other.lags
                || inputLags != other.inputLags) {
            throw new IllegalArgumentException(
                    "summaries must have the same columns, but one has " + shape() + " and another " + other.shape());
        }
        if (!categories.equals(other.categories)) {
            throw new IllegalArgumentException("summaries must have the same levels, but one has " + categories.levels()
                    + " and another " + other.categories.levels());
        }
        for (int j = 0; j < width(); j++) {
            if (!name(j).equals(other.name(j))) {
                throw new IllegalArgumentException("summaries must have the same columns, but one has "
                        + Words.quote(name(j)) + " where another has " + Words.quote(other.name(j)));
            }
        }
    }

    /** The sizes, in words. */
    public String shape() {
        if (!isSystem()) {
            return Words.count(dx(), "feature") + " and " + Words.count(dy(), "target");
        }
        return Words.count(dy(), "state") + ", " + Words.count(inputNames().size(), "input")
                + (inputLags > 1 ? " at " + inputLags + " lags" : "") + (feedthrough ? " with feedthrough" : "")
                + " and " + Words.count(lags, "lag");
    }
}
