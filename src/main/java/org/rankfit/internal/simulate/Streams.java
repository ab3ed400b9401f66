package org.rankfit.internal.simulate;

import org.rankfit.internal.seam.RandomStream;

/** A cell's independent random streams. Changing an id or a key changes the results of every saved spec. */
record Streams(
        RandomStream triangle,
        RandomStream projectedNoise,
        RandomStream residual,
        RandomStream features,
        RandomStream noise) {
    /** Cells that differ only in what the estimators are told (δ, whether σ is known) see the same data. */
    static Streams of(Cell cell) {
        long key = Hash.of(
                cell.seed(),
                cell.scenario(),
                cell.dx(),
                cell.dy(),
                cell.n(),
                cell.matrix() == null ? cell.rank() : 0,
                cell.sigma(),
                cell.decay(),
                cell.shift(),
                cell.covariance().digest(),
                UserMatrix.digest(cell.matrix()),
                UserMatrix.digest(cell.design()),
                cell.noise());
        return new Streams(
                new RandomStream(key, 0),
                new RandomStream(key, 1),
                new RandomStream(key, 2),
                new RandomStream(key, 3),
                new RandomStream(key, 4));
    }

    /** The uniform matrix behind A. It depends on the shape alone, so that a curve over n or decay follows one A. */
    static RandomStream truth(Cell cell) {
        return new RandomStream(Hash.of(cell.seed(), cell.dx(), cell.dy()), 5);
    }

    /** The fixed X of the alignment scenario, which all shifts share. */
    static RandomStream design(Cell cell) {
        return new RandomStream(
                Hash.of(cell.seed(), cell.dx(), cell.n(), cell.covariance().digest()), 6);
    }

    /** A stream for the user's own code, apart from all others of the cell. */
    static RandomStream own(Cell cell, String user, int number) {
        return new RandomStream(Hash.of(of(cell).noise.key(), user, number), 7);
    }
}
