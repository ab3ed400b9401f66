package org.rankfit.internal.report;

import static org.rankfit.internal.base.Digits.number;

import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.Fit;
import org.rankfit.internal.bridge.FitAccess;
import org.rankfit.internal.model.ModeTable;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Pole;
import org.rankfit.internal.model.SampleTime;
import org.rankfit.internal.plot.HtmlPage;

/**
 * A table of the modes that last longest.
 *
 * @param rows none for a regression
 * @param more how many modes it leaves out
 */
public record LeadingModes(List<String> header, List<List<String>> rows, int more) {
    private static final int MOST_ON_A_PAGE = 20;

    public static LeadingModes of(Fit fit, int most) {
        Model model = FitAccess.model(fit);
        ModeTable table = new ModeTable(model);
        int shown = Math.min(most, table.size());
        String unit = SampleTime.of(model).label();
        return new LeadingModes(
                List.of("mode", "eigenvalue", "modulus", "cycles per " + unit, "damping ratio", "time constant"),
                IntStream.range(0, shown).mapToObj(i -> row(i, table.pole(i))).toList(),
                table.size() - shown);
    }

    /** A complex pair is shown once. */
    static String eigenvalue(Pole pole) {
        return number(pole.real()) + (pole.imaginary() > 0 ? " +/- " + number(pole.imaginary()) + "i" : "");
    }

    private static List<String> row(int index, Pole pole) {
        return List.of(
                String.valueOf(index + 1),
                eigenvalue(pole),
                number(pole.modulus()),
                number(pole.frequency()),
                number(pole.damping()),
                number(pole.timeConstant()));
    }

    static void add(HtmlPage page, Fit fit) {
        LeadingModes modes = of(fit, MOST_ON_A_PAGE);
        if (!modes.rows.isEmpty()) {
            page.heading("Modes")
                    .paragraph(
                            "Left alone, the states move as a sum of these modes. A damping ratio of 0 oscillates for"
                                    + " ever, 1 decays without oscillating, and a negative one grows.")
                    .table(modes.header, modes.rows);
        }
        if (modes.more > 0) {
            page.note("The other " + modes.more + " decay faster.");
        }
    }
}
