package org.rankfit.internal.rank;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.rank.SignalRank.Step;

/**
 * Tests direction after direction with several statistics, of which the most extreme decides. A statistic drops out at
 * the first direction that it fails, as it would then project out noise in place of signal.
 */
final class Stepwise {
    /** A p-value below δ over this settles a step: no other statistic is computed, and nothing is drawn. */
    private static final double CLEAR = 10;

    /** Between δ / CLEAR and δ times this, draws could change the decision. */
    private static final double DOUBTFUL = 4;

    /** Beyond about this much work on laws, an earlier step's law serves while it can, and any pass settles a step. */
    private static final double CHEAP = 1e8;

    private final RankTest.Device device;
    private final double delta;
    private final int order;
    private final boolean mayDraw;
    private final List<Chain> live = new ArrayList<>();

    private Stepwise(RankTest.Device device, List<Statistic> statistics, int order, double delta) {
        this.device = device;
        this.order = order;
        this.delta = delta;
        mayDraw = statistics.size() > 1;
        statistics.forEach(statistic -> live.add(new Chain(statistic)));
    }

    /** Tests at most {@code count} directions. Put the cheapest statistic first. A law factorises matrices of this order. */
    static SignalRank run(RankTest.Device device, List<Statistic> statistics, int count, int order, double delta) {
        Stepwise steps = new Stepwise(device, statistics, order, delta);
        List<Step> results = new ArrayList<>();
        int rank = 0;
        while (rank < count && rank == results.size()) {
            results.add(steps.test(rank));
            rank += results.get(rank).pValue() <= delta ? 1 : 0;
        }
        return new SignalRank(rank, results, false);
    }

    private Step test(int step) {
        double settled = isCostly(step) ? delta : delta / CLEAR;
        for (Chain chain : List.copyOf(live)) {
            if (!catchesUp(chain, step)) {
                live.remove(chain);
            } else if (combined(chain.tail(step, single(settled))) <= settled) {
                // It leads from now on, so that the others stay idle for as long as it is clear.
                live.remove(chain);
                live.add(0, chain);
                chain.passed = step + 1;
                return closedForm(chain, step);
            }
        }
        Chain best = live.stream()
                .min(Comparator.comparingDouble(chain -> chain.tail(step, 0)))
                .orElseThrow();
        Step closed = closedForm(best, step);
        List<NullLaw> laws = live.stream().map(chain -> chain.lawAt(step)).toList();
        if (mayDraw && closed.pValue() <= DOUBTFUL * delta && Rotations.areAffordable(laws, delta)) {
            return byDraws(Rotations.of(device, laws, delta), step);
        }
        double level = single(delta);
        live.removeIf(chain -> chain != best && chain.tail(step, 0) > level);
        live.forEach(chain -> chain.passed = step + 1);
        return closed;
    }

    private Step closedForm(Chain chain, int step) {
        NullLaw law = chain.anyLaw(step);
        double value = chain.statistic.value(step);
        return new Step(combined(law.tail(value)), law.oddsRatio(law.score(value), law.criticalScore(single(delta))));
    }

    private Step byDraws(Rotations rotations, int step) {
        Chain best = live.stream()
                .max(Comparator.comparingDouble(chain -> chain.score(step)))
                .orElseThrow();
        live.removeIf(chain -> rotations.pValue(chain.score(step)) > delta);
        live.forEach(chain -> chain.passed = step + 1);
        double score = best.score(step);
        return new Step(rotations.pValue(score), best.lawAt(step).oddsRatio(score, rotations.criticalScore(delta)));
    }

    /** Whether a statistic passes the steps that others have settled. */
    private boolean catchesUp(Chain chain, int step) {
        double level = single(delta);
        Statistic leader = live.get(0).statistic;
        // The canonical law bounds what noise reaches in any direction, however that was chosen.
        if (chain.passed < step
                && leader.isCanonical()
                && leader.law(step - 1).tail(chain.statistic.leastCorrelation(step)) <= level) {
            chain.passed = step;
        }
        while (chain.passed < step && chain.tail(chain.passed, level) <= level) {
            chain.passed++;
        }
        return chain.passed == step;
    }

    private boolean isCostly(int step) {
        return Math.pow(order, 3) * (step + 1) > CHEAP;
    }

    /** Šidák's bound on the probability that any statistic has a p-value this small. */
    private double combined(double p) {
        return -Math.expm1(live.size() * Math.log1p(-p));
    }

    /** The inverse of {@link #combined}. */
    private double single(double p) {
        return -Math.expm1(Math.log1p(-p) / live.size());
    }

    /** A statistic, with the number of directions that it has passed, and the law of its latest step that needed one. */
    private final class Chain {
        final Statistic statistic;
        int passed;
        private @Nullable NullLaw law;
        private int lawStep;

        Chain(Statistic statistic) {
            this.statistic = statistic;
        }

        /** The p-value, or an upper bound on it that is at most {@code enough}. */
        double tail(int step, double enough) {
            double value = statistic.value(step);
            if (value == 0) {
                return 1;
            }
            double bound = isCostly(step) && !statistic.isCanonical() && law != null ? law.tail(value) : 1;
            return bound <= enough && enough > 0 ? bound : lawAt(step).tail(value);
        }

        double score(int step) {
            return lawAt(step).score(statistic.value(step));
        }

        NullLaw anyLaw(int step) {
            return law != null ? law : lawAt(step);
        }

        NullLaw lawAt(int step) {
            if (law == null || lawStep != step) {
                law = statistic.law(step);
                lawStep = step;
            }
            return law;
        }
    }
}
