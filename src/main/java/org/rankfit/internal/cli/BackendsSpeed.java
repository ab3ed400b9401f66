package org.rankfit.internal.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.rankfit.device.Backend;
import org.rankfit.sweep.Sweep;
import org.rankfit.sweep.SweepSpec;

/**
 * {@code backends --speed}: the trials a second of one sweep on each backend.
 *
 * @param seconds how long a timed run must last
 */
record BackendsSpeed(List<Integer> sizes, double seconds) {
    static final BackendsSpeed USUAL = new BackendsSpeed(List.of(16, 50, 200), 2);

    /** With two backends, the last column is the rate of the first over that of the second. */
    void run(List<String> names, Terminal terminal) throws IOException {
        List<List<Object>> rows = new ArrayList<>();
        sizes.forEach(size -> rows.add(new ArrayList<>(List.of("d = " + size))));
        double[][] rates = new double[sizes.size()][names.size()];
        for (int b = 0; b < names.size(); b++) {
            try (Backend backend = Backend.named(names.get(b))) {
                for (int i = 0; i < sizes.size(); i++) {
                    rates[i][b] = rate(backend, sizes.get(i));
                    rows.get(i).add(Math.round(rates[i][b]));
                }
            }
        }
        boolean paired = names.size() == 2;
        TextTable table = new TextTable(
                Stream.of(List.of("tlse, trials a second"), names, paired ? List.of("ratio") : List.<String>of())
                        .flatMap(List::stream)
                        .toArray(String[]::new));
        for (int i = 0; i < sizes.size(); i++) {
            if (paired) {
                rows.get(i).add(rates[i][0] / rates[i][1]);
            }
            table.row(rows.get(i).toArray());
        }
        terminal.println("");
        table.print(terminal);
    }

    /** The shorter runs on the way warm up the JIT, the kernels' cache and the memory pool. */
    private double rate(Backend backend, int size) throws IOException {
        long trials = 8;
        double taken = time(backend, size, trials);
        while (taken < seconds) {
            trials = (long) Math.ceil(trials * Math.min(8, 1.5 * seconds / taken));
            taken = time(backend, size, trials);
        }
        double again = time(backend, size, trials);
        // A first run that was slow to start may have ended the growth too soon.
        return again < seconds / 2 ? rate(backend, size) : trials / Math.min(taken, again);
    }

    private static double time(Backend backend, int size, long trials) throws IOException {
        SweepSpec spec = SweepSpec.builder()
                .with("scenario", "regression")
                .with("dx", size)
                .with("n", 1000)
                .with("rank", 10)
                .with("sigma", 0.1)
                .with("decay", 0.5)
                .with("estimators", "tlse")
                .with("trials", trials)
                .build();
        return Sweep.of(spec).run(backend).seconds();
    }
}
