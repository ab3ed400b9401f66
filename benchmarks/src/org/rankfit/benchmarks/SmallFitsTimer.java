package org.rankfit.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rankfit.Estimator;
import org.rankfit.Fit;
import org.rankfit.Matrix;
import org.rankfit.Outcome;
import org.rankfit.Regression;
import org.rankfit.device.Backend;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.io.TableOptions;
import org.rankfit.internal.io.TableWriter;
import org.rankfit.internal.io.WholeTable;

/**
 * {@code BACKEND X Y SETS OUT}: cuts the tables into sets. For each line of input, it fits them all by tlse, saves a row
 * of coefficients for each, and prints the seconds of {@code fitAll}.
 */
public final class SmallFitsTimer {
    private SmallFitsTimer() {}

    public static void main(String[] args) throws IOException {
        List<Matrix> xs = read(args[1], Integer.parseInt(args[3]));
        List<Matrix> ys = read(args[2], xs.size());
        Regression regression = Regression.using(Estimator.thresholded());
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        try (Backend backend = Backend.named(args[0])) {
            while (requests.readLine() != null) {
                long start = System.nanoTime();
                List<Outcome<Fit>> fits = regression.fitAll(backend, xs, ys);
                double seconds = (double) (System.nanoTime() - start) / 1e9;
                double[][] rows = fits.stream()
                        .map(fit -> Arrays.stream(fit.fit().coefficients().toArray())
                                .flatMapToDouble(Arrays::stream)
                                .toArray())
                        .toArray(double[][]::new);
                TableWriter.write(Path.of(args[4]), List.of(), Dense.of(rows));
                System.out.println(seconds);
            }
        }
    }

    private static List<Matrix> read(String file, int sets) throws IOException {
        Dense all = WholeTable.read(Path.of(file), TableOptions.DEFAULTS).values();
        int rows = all.rows() / sets;
        return IntStream.range(0, sets)
                .mapToObj(set -> Matrix.ofRowMajor(
                        rows,
                        all.columns(),
                        all.block(set * rows, 0, rows, all.columns()).values()))
                .toList();
    }
}
