package org.rankfit.internal.bridge;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rankfit.Fit;
import org.rankfit.Summary;
import org.rankfit.SystemIdentification;
import org.rankfit.TrajectoryBuilder;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.summary.Accumulator;
import org.rankfit.internal.summary.Lags;
import org.rankfit.internal.summary.Recording;

/** What lies behind the classes of {@code org.rankfit}. */
public abstract class FitAccess {
    private static volatile @Nullable FitAccess installed;

    /** Called as each of those classes loads, so before there is anything to look into. */
    public static void install(FitAccess access) {
        installed = access;
    }

    public static Model model(Fit fit) {
        return get().modelOf(fit);
    }

    public static Accumulator rows(Summary.Builder builder) {
        return get().rowsOf(builder);
    }

    public static Recording recording(TrajectoryBuilder builder) {
        return get().recordingOf(builder);
    }

    /** Those that a summary for it holds, or nothing if the data decide. */
    public static Optional<Lags> lags(SystemIdentification identification) {
        return Optional.ofNullable(get().lagsOf(identification));
    }

    protected abstract Model modelOf(Fit fit);

    protected abstract Accumulator rowsOf(Summary.Builder builder);

    protected abstract Recording recordingOf(TrajectoryBuilder builder);

    protected abstract @Nullable Lags lagsOf(SystemIdentification identification);

    private static FitAccess get() {
        return Objects.requireNonNull(installed, "fit");
    }
}
