package org.rankfit.internal.sweep;

import java.io.Serializable;

/**
 * One estimator's statistics over some trials. All but {@code trials} leave out the trials that failed.
 *
 * @param squares the sum of the errors' squared distances from their mean
 * @param exact the trials that found the true rank, in a sweep with the rank test
 * @param excess those that found a higher one
 */
public record ErrorStatistics(
        long trials, long failed, double mean, double squares, double max, double rankSum, long exact, long excess)
        implements Serializable {
    static final ErrorStatistics EMPTY = new ErrorStatistics(0, 0, 0, 0, 0, 0, 0, 0);

    /** One trial, which failed if its error is NaN. A true rank of NaN is not counted against. */
    static ErrorStatistics of(double error, double rank, double trueRank) {
        return Double.isNaN(error)
                ? new ErrorStatistics(1, 1, 0, 0, 0, 0, 0, 0)
                : new ErrorStatistics(1, 0, error, 0, error, rank, rank == trueRank ? 1 : 0, rank > trueRank ? 1 : 0);
    }

    /** The pairwise update of Chan, Golub and LeVeque (1979). */
    ErrorStatistics plus(ErrorStatistics other) {
        double share = other.succeeded() == 0 ? 0 : other.succeeded() / (succeeded() + other.succeeded());
        double gap = other.mean - mean;
        return new ErrorStatistics(
                trials + other.trials,
                failed + other.failed,
                mean + gap * share,
                squares + other.squares + succeeded() * share * gap * gap,
                // A user's metric may be negative, so the 0 of no trials must not count.
                succeeded() == 0 ? other.max : other.succeeded() == 0 ? max : Math.max(max, other.max),
                rankSum + other.rankSum,
                exact + other.exact,
                excess + other.excess);
    }

    public double errorMean() {
        return succeeded() > 0 ? mean : Double.NaN;
    }

    /** The sample standard deviation; NaN for fewer than two trials. */
    public double errorSd() {
        return succeeded() > 1 ? Math.sqrt(squares / (succeeded() - 1)) : Double.NaN;
    }

    /** That of {@link #errorMean}. */
    public double standardError() {
        return errorSd() / Math.sqrt(succeeded());
    }

    public double errorMax() {
        return succeeded() > 0 ? max : Double.NaN;
    }

    public double rankMean() {
        return rankSum / succeeded();
    }

    public double exactShare() {
        return (double) exact / succeeded();
    }

    public double excessShare() {
        return (double) excess / succeeded();
    }

    private double succeeded() {
        return (double) (trials - failed);
    }
}
