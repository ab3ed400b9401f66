package org.rankfit.internal.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Checks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.model.Factors;
import org.rankfit.internal.model.HiddenStates;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.Pole;
import org.rankfit.internal.model.StateSpaceForm;
import org.rankfit.internal.summary.Schema;

/**
 * A system's transfer function from each of its {@link TimeResponse#sources}. A complex matrix X + iY is held as [X; Y], and
 * acts on such a one as [X −Y; Y X].
 */
public final class Transfer {
    /** In cycles a step. */
    private static final double NYQUIST = 0.5;

    private static final double USUAL_LOWEST = 1e-3;
    private static final double LOWEST = 1e-6;

    private final Schema schema;

    /** What the sources add to the states at the lags 0, 1, … */
    private final List<Dense> drive;

    /** The same for what goes round the loop. */
    private final List<Dense> loop;

    /** What the sources add to the hidden states; null for a lag model. */
    private final @Nullable Dense entry;

    /** The map from the loop's own states to the measured ones; null if they are the same. */
    private final @Nullable Dense exit;

    public Transfer(Model model) {
        schema = model.schema();
        int sources = TimeResponse.sources(schema).size();
        Checks.elements("the response", 2L * schema.dy(), sources);
        StateSpaceForm form =
                model.part(HiddenStates.class).map(HiddenStates::form).orElse(null);
        if (form != null) {
            drive = List.of(schema.du() == 0 ? Dense.identity(sources) : form.d());
            loop = lagged(form.a(), 1);
            entry = schema.du() == 0 ? form.k() : form.b();
            exit = form.c();
            return;
        }
        Dense effects = model.terms().inputCoefficients();
        drive = schema.du() == 0
                ? List.of(Dense.identity(sources))
                : lagged(Blocks.columns(effects, 0, sources * schema.inputLags()), schema.inputLags());
        if (schema.feedthrough()) {
            Blocks.put(drive.get(0), 0, 0, Blocks.columns(effects, schema.du() - sources, sources));
        }
        entry = null;
        if (model.terms().coefficients() instanceof Factors factors) {
            loop = lagged(factors.right().transpose(), schema.lags());
            exit = factors.left();
        } else {
            loop = lagged(model.denseCoefficients(), schema.lags());
            exit = null;
        }
    }

    /** Splits [M_1 … M_P], and puts zeros for lag 0 in front. */
    private static List<Dense> lagged(Dense blocks, int lags) {
        int width = blocks.columns() / lags;
        return IntStream.rangeClosed(0, lags)
                .mapToObj(lag ->
                        lag == 0 ? new Dense(blocks.rows(), width) : Blocks.columns(blocks, (lag - 1) * width, width))
                .toList();
    }

    /** Cycles a step, evenly spaced in the logarithm, from well below the slowest mode up to half a cycle. */
    public static double[] grid(Model model, int points) {
        double slowest = Pole.of(model.eigenvalues(), 1).stream()
                .mapToDouble(pole -> Math.hypot(pole.frequency(), 1 / (2 * Math.PI * pole.timeConstant())))
                .min()
                .orElse(NYQUIST);
        double lowest = Math.max(LOWEST, Math.min(USUAL_LOWEST, slowest / 10));
        return IntStream.range(0, points)
                .mapToDouble(i -> NYQUIST * Math.pow(lowest / NYQUIST, (points - 1.0 - i) / Math.max(1, points - 1)))
                .toArray();
    }

    /**
     * A row for each frequency, in cycles a step. For each state and, within it, each source, it has the gain and the phase
     * in degrees. Each phase is within 180 of the one above it. At a pole, both are NaN.
     */
    public Dense bode(double[] frequencies) {
        int pairs = schema.dy() * TimeResponse.sources(schema).size();
        Dense table = new Dense(frequencies.length, Checks.elements("the response", 2, pairs));
        double[] phases = new double[pairs];
        for (int row = 0; row < frequencies.length; row++) {
            double[] values = at(2 * Math.PI * frequencies[row]).values();
            for (int j = 0; j < pairs; j++) {
                double phase = Math.toDegrees(Math.atan2(values[pairs + j], values[j]));
                phase += 360 * Math.rint((phases[j] - phase) / 360);
                phases[j] = Double.isNaN(phase) ? phases[j] : phase;
                table.set(row, 2 * j, Math.hypot(values[j], values[pairs + j]));
                table.set(row, 2 * j + 1, phase);
            }
        }
        return table;
    }

    private Dense at(double angle) {
        Dense direct = sum(drive, angle);
        Dense round = acting(sum(loop, angle));
        if (exit == null) {
            return solve(round, direct);
        }
        Dense out = acting(Blocks.stack(exit, new Dense(exit.rows(), exit.columns())));
        // With A = left · rightᵀ, Woodbury's identity leaves a loop of the rank's size.
        Dense inside = entry != null
                ? solve(round, sum(lagged(entry, 1), angle))
                : solve(Blocks.product(round, out), Blocks.product(round, direct));
        return Affine.add(direct, 1, Blocks.product(out, inside));
    }

    /** Σ_k M_k exp(−i k angle). */
    private static Dense sum(List<Dense> terms, double angle) {
        Dense real = new Dense(terms.get(0).rows(), terms.get(0).columns());
        Dense imaginary = real.copy();
        for (int lag = 0; lag < terms.size(); lag++) {
            Affine.add(real, Math.cos(lag * angle), terms.get(lag));
            Affine.add(imaginary, -Math.sin(lag * angle), terms.get(lag));
        }
        return Blocks.stack(real, imaginary);
    }

    private static Dense acting(Dense complex) {
        int rows = complex.rows() / 2;
        int columns = complex.columns();
        Dense real = new Dense(2 * rows, 2 * columns);
        Blocks.put(real, 0, 0, complex);
        Blocks.put(real, 0, columns, Affine.add(new Dense(rows, columns), -1, complex.block(rows, 0, rows, columns)));
        Blocks.put(real, rows, columns, complex.block(0, 0, rows, columns));
        return real;
    }

    /** (I − round)⁻¹ x. */
    private static Dense solve(Dense round, Dense x) {
        DMatrixRMaj solution = new DMatrixRMaj(x.rows(), x.columns());
        Dense system = Affine.add(Dense.identity(round.rows()), -1, round);
        if (x.rows() > 0 && !CommonOps_DDRM.solve(Blocks.view(system), Blocks.view(x), solution)) {
            Arrays.fill(solution.data, Double.NaN);
        }
        return Blocks.dense(solution);
    }
}
