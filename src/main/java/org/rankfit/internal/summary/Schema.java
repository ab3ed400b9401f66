package org.rankfit.internal.summary;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Words;

/**
 * The columns of a summary, which are laid out as [inputs | features | targets].
 *
 * @param lags 0 for a regression
 */
public record Schema(List<String> inputs, List<String> features, List<String> targets, int lags)
        implements Serializable {
    public static final int MAX_LAGS = 10_000;

    public Schema {
        inputs = List.copyOf(inputs);
        features = List.copyOf(features);
        targets = List.copyOf(targets);
        Checks.atLeast(lags > 0 ? "the number of states" : "the number of features", features.size(), 1);
        Checks.atLeast("the number of targets", targets.size(), 1);
    }

    public static Schema regression(List<String> features, List<String> targets) {
        return new Schema(List.of(), features, targets, 0);
    }

    public static Schema regression(int features, int targets) {
        return regression(numbered("x", features), numbered("y", targets));
    }

    public static Schema system(List<String> states, List<String> inputs, int lags) {
        Checks.elements("[A_1 ... A_P] with " + lags + " lags", states.size(), (long) states.size() * lags);
        List<String> features = new ArrayList<>(states);
        for (int back = 1; back < lags; back++) {
            for (String state : states) {
                features.add(state + "[t-" + back + "]");
            }
        }
        return new Schema(inputs, features, states, lags);
    }

    public static List<String> numbered(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
    }

    public boolean isSystem() {
        return lags > 0;
    }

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
        if (du() != other.du() || dx() != other.dx() || dy() != other.dy() || lags != other.lags) {
            throw new IllegalArgumentException(
                    "summaries must have the same columns, but one has " + shape() + " and another " + other.shape());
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
        return isSystem()
                ? Words.count(dy(), "state") + ", " + Words.count(du(), "input") + " and " + Words.count(lags, "lag")
                : Words.count(dx(), "feature") + " and " + Words.count(dy(), "target");
    }
}
