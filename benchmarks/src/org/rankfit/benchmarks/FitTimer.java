package org.rankfit.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Regression;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.Table;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableWriter;

/** {@code BACKEND X Y SIGMA REPEATS OUT}: prints the median seconds of a warm tlse fit, and saves its coefficients. */
public final class FitTimer {
    private FitTimer() {}

    public static void main(String[] args) throws IOException {
        Matrix x = read(args[1]);
        Matrix y = read(args[2]);
        Regression regression = Regression.using(Estimator.thresholded())
                .withSigma(Double.parseDouble(args[3]))
                .withIntercept(false);
        double[] seconds = new double[Integer.parseInt(args[4])];
        try (Backend backend = Backend.named(args[0])) {
            Fit fit = regression.fit(backend, x, y);
            for (int i = 1; i < seconds.length; i++) {
                regression.fit(backend, x, y); // warms the JVM
            }
            for (int i = 0; i < seconds.length; i++) {
                long start = System.nanoTime();
                fit = regression.fit(backend, x, y);
                seconds[i] = (double) (System.nanoTime() - start) / 1e9;
            }
            TableWriter.write(
                    Path.of(args[5]),
                    fit.features(),
                    Dense.of(fit.coefficients().toArray()));
        }
        Arrays.sort(seconds);
        System.out.println(seconds[seconds.length / 2]);
    }

    private static Matrix read(String file) throws IOException {
        Dense values = Table.read(Path.of(file), TableOptions.DEFAULTS).values();
        return Matrix.ofRowMajor(values.rows(), values.columns(), values.values());
    }
}
