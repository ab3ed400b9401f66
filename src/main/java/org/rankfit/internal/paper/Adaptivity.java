package org.rankfit.internal.paper;

import java.io.IOException;
import java.util.List;
import org.rankfit.sweep.SweepRow;

/** Error and effective rank as the singular values of A fall faster. */
final class Adaptivity {
    private Adaptivity() {}

    static void regression(Output output, int rank) throws IOException {
        String name = "adaptivity-r" + rank;
        List<SweepRow> rows = output.sweep(name);
        output.page()
                .heading("Adaptivity in regression, r = " + rank)
                .paragraph("The j-th singular value of A is 1/j^b. The paper names no covariance Σ here, so both the"
                        + " identity and the one of Table 1 are run.");
        for (String covariance : List.of("identity", "squares")) {
            List<SweepRow> part = rows.stream()
                    .filter(row -> covariance.equals(row.cell().values().get("covariance")))
                    .toList();
            String setting =
                    "regression, d = 50, r = " + rank + (covariance.equals("identity") ? ", Σ = I" : ", Σ = diag(j²)");
            plot(output, name + "-" + covariance, setting, part);
        }
    }

    static void system(Output output) throws IOException {
        output.page()
                .heading("Adaptivity in system identification, r = 10")
                .paragraph(
                        "A is symmetric, and its j-th eigenvalue is 1/(j + 1)^b. Each trial is one trajectory from 0.");
        plot(output, "system", "system, d = 50, r = 10", output.sweep("system"));
    }

    private static void plot(Output output, String name, String setting, List<SweepRow> rows) throws IOException {
        Curves curves = new Curves(rows, "decay", "decay b of the singular values");
        output.plot(name + "-error", curves.errors("Error: " + setting));
        output.plot(name + "-rank", curves.ranks("Rank: " + setting));
    }
}
