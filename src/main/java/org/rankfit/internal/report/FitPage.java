package org.rankfit.internal.report;

import java.util.List;
import org.rankfit.Fit;
import org.rankfit.SystemFit;
import org.rankfit.internal.plot.HtmlPage;

/** One self-contained page about a fit. Its size does not grow with the number of columns. */
public final class FitPage {
    /** Adds a heading and what follows it, or nothing if it does not apply to the fit. */
    interface Section {
        void add(HtmlPage page, Fit fit);
    }

    private static final List<Section> SECTIONS = List.of(
            DynamicsSections::addOrder,
            RankSection::add,
            LeadingModes::add,
            DynamicsSections::addResponses,
            DynamicsSections::addForecast,
            DirectionsSection::add,
            CoefficientsSection::add,
            TargetsSection::add);

    private FitPage() {}

    /** The summary is that of {@link FitSummary}, and the warnings are the fit's, in the reader's words. */
    public static HtmlPage of(Fit fit, List<List<String>> summary, List<String> warnings) {
        HtmlPage page = new HtmlPage(fit instanceof SystemFit ? "rankfit: linear system" : "rankfit: regression");
        page.facts(summary).heading("Warnings");
        if (warnings.isEmpty()) {
            page.paragraph("None.");
        } else {
            page.list(warnings);
        }
        SECTIONS.forEach(section -> section.add(page, fit));
        return page;
    }
}
