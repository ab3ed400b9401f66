package org.rankfit.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableWriter;
import org.rankfit.internal.io.WholeTable;

/** {@code BACKEND X Y SIGMA OUT}: for each line of input, fits by tlse, saves the coefficients, and prints the fit's seconds. */
public final class FitTimer {
    private FitTimer() {}

    public static void main(String[] args) throws IOException {
        Matrix x = read(args[1]);
        Matrix y = read(args[2]);
        Regression regression = Regression.using(Estimator.thresholded())
                .withSigma(Double.parseDouble(args[3]))
                .withIntercept(false);
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        try (Backend backend = Backend.named(args[0])) {
            while (requests.readLine() != null) {
                long start = System.nanoTime();
                Fit fit = regression.fit(backend, x, y);
                double seconds = (double) (System.nanoTime() - start) / 1e9;
                TableWriter.write(
                        Path.of(args[4]),
                        fit.features(),
                        Dense.of(fit.coefficients().toArray()));
                System.out.println(seconds);
            }
        }
    }

    private static Matrix read(String file) throws IOException {
        Dense values = WholeTable.read(Path.of(file), TableOptions.DEFAULTS).values();
        return Matrix.ofRowMajor(values.rows(), values.columns(), values.values());
    }
}
