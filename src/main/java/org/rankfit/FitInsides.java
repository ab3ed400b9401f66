package org.rankfit;

import org.jspecify.annotations.Nullable;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.summary.Accumulator;
import org.rankfit.internal.summary.Lags;
import org.rankfit.internal.summary.Recording;

/** This package's side of {@link FitAccess}. */
final class FitInsides extends FitAccess {
    @Override
    protected Model modelOf(Fit fit) {
        return fit.model();
    }

    @Override
    protected Accumulator rowsOf(Summary.Builder builder) {
        return builder.rows();
    }

    @Override
    protected Recording recordingOf(TrajectoryBuilder builder) {
        return builder.recording();
    }

    @Override
    protected @Nullable Lags lagsOf(SystemIdentification identification) {
        return identification.summarisedLags();
    }
}
