package org.rankfit.internal.dynamics;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.rankfit.internal.base.Blocks;
import org.rankfit.internal.base.Dense;
import org.rankfit.internal.foreign.MatWriter;
import org.rankfit.internal.io.AtomicFile;
import org.rankfit.internal.model.Model;
import org.rankfit.internal.model.SampleTime;
import org.rankfit.internal.model.StateSpaceForm;
import org.rankfit.internal.summary.Schema;

/** A system as the variables of MATLAB's and Octave's {@code ss}. */
public final class Export {
    /** A larger A would not fit a variable of the format. */
    private static final int HIGHEST_ORDER = 8000;

    private Export() {}

    /** Refuses a name that {@link #write} would refuse. */
    public static void requireName(Path path) {
        if (!path.toString().toLowerCase(Locale.ROOT).endsWith(".mat")) {
            throw new IllegalArgumentException("`export` must name a .mat file, but was " + path);
        }
    }

    /** Without inputs, the shocks stand in for them, as in the responses. */
    public static void write(Model model, Path path) throws IOException {
        requireName(path);
        Schema schema = model.schema();
        if (schema.regressors() > HIGHEST_ORDER) {
            throw new IllegalArgumentException(
                    "`export` takes at most " + HIGHEST_ORDER + " states and lags, but this" + " system has "
                            + schema.regressors() + ": `save` it to a file that ends in .npz, which holds its factors");
        }
        StateSpaceForm form = StateSpaceForm.of(model);
        Map<String, Dense> matrices = new LinkedHashMap<>();
        matrices.put("A", form.a());
        matrices.put("B", schema.du() == 0 ? form.k() : form.b());
        matrices.put("C", form.c());
        matrices.put("D", schema.du() == 0 ? Dense.identity(schema.dy()) : form.d());
        matrices.put("Ts", Blocks.row(new double[] {SampleTime.of(model).size()}));
        matrices.put("K", form.k());
        matrices.put("stateIntercept", form.stateIntercept().transpose());
        matrices.put("outputIntercept", form.outputIntercept().transpose());
        OneStepNoise.covariance(model).ifPresent(covariance -> matrices.put("noiseCovariance", covariance));
        Map<String, List<String>> names = new LinkedHashMap<>();
        names.put("InputName", TimeResponse.sources(schema));
        names.put("OutputName", schema.targets());
        names.put("TimeUnit", List.of(SampleTime.of(model).label()));
        try {
            AtomicFile.write(path, out -> MatWriter.write(out, matrices, names));
        } catch (NoClassDefFoundError absent) {
            throw new IllegalArgumentException(
                    "`export` needs the optional dependency us.hebi.matlab.mat:mfl-core; add it", absent);
        }
    }
}
