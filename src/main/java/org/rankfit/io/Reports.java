package org.rankfit.io;

import java.io.IOException;
import java.nio.file.Path;
import org.rankfit.Fit;
import org.rankfit.SystemFit;
import org.rankfit.Validation;
import org.rankfit.internal.report.DynamicsSections;
import org.rankfit.internal.report.FitPage;
import org.rankfit.internal.report.FitSummary;

/** Describes a fit for a person. Thread-safe. */
public final class Reports {
    private Reports() {}

    /**
     * Writes one HTML page that needs no other file and runs no script, atomically. It has the summary and warnings, the
     * rank test, the largest loadings, the coefficients and each target's fit. Without the optional dependencies of {@link
     * Plots}, it lacks its line charts and says so.
     *
     * @param fit any fit; one {@linkplain org.rankfit.Regression#withRankTest with the rank test} has the most to show
     * @param file the file to create or replace
     * @throws IOException if writing fails; an old file is then left whole
     */
    public static void write(Fit fit, Path file) throws IOException {
        FitPage.of(fit, FitSummary.of(fit), fit.warnings()).write(file);
    }

    /**
     * Writes the same page for a system, followed by its scores on another record.
     *
     * @param fit the system
     * @param validation its validation
     * @param file the file to create or replace
     * @throws IOException if writing fails; an old file is then left whole
     */
    public static void write(SystemFit fit, Validation validation, Path file) throws IOException {
        DynamicsSections.addValidation(
                        FitPage.of(fit, FitSummary.of(fit), fit.warnings()), validation, validation.warnings())
                .write(file);
    }
}
